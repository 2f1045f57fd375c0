// A click on a digest copies it.
import { element, setText } from './dom.js';

const CONFIRMATION_MS = 1500;

async function copy(digest: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(digest.textContent ?? '');
    digest.dataset.status = 'Copied';
  } catch {
    // The clipboard needs HTTPS and permission.
    getSelection()?.selectAllChildren(digest);
    digest.dataset.status = 'Selected';
  }
  setText(element('#copied'), digest.dataset.status);
  setTimeout(() => {
    delete digest.dataset.status;
    setText(element('#copied'), '');
  }, CONFIRMATION_MS);
}

export function copyDigestsOnClick(): void {
  document.addEventListener('click', ({ target }) => {
    if (target instanceof HTMLElement && target.matches('.digest')) void copy(target);
  });
}
