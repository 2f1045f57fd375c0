export function element<T extends HTMLElement = HTMLElement>(
  selector: string,
  parent: ParentNode = document,
): T {
  return parent.querySelector(selector) as T;
}

/** Always as text, so that no file name can become markup. Screen readers hear only changes. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export const formatCount = (count: number): string => count.toLocaleString('en');

export const formatFiles = (count: number): string =>
  `${formatCount(count)} ${count === 1 ? 'file' : 'files'}`;

export function formatSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const value = bytes / 1000 ** power;
  return `${value.toFixed(power > 0 && value < 100 ? 1 : 0)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}
