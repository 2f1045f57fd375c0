// The menu that shows which checksum list is used, and the button that makes any file the list.
import type { Check, Choice } from './check.js';
import { element } from './dom.js';
import { type Item, newItem } from './item.js';

/** A longer menu would be slow to draw. The button reaches the other files. */
const MAX_OPTIONS = 2000;
const MAX_NAMED = 3;

function automaticLabel({ listing }: Check): string {
  const names = [...(listing?.lists ?? [])].map(({ path }) => path);
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  return `Automatic: ${names.slice(0, MAX_NAMED).join(', ') || 'none found'}${more}`;
}

export class ListMenu {
  choice: Choice = 'automatic';
  private readonly menu = element<HTMLSelectElement>('#list');
  private choices: Choice[] = [];

  constructor(onChange: () => void) {
    const input = element<HTMLInputElement>('#list-file');
    element('#pick-list').onclick = (): void => input.click();
    input.onchange = (): void => {
      const file = input.files?.[0];
      if (file) this.choice = newItem(file, file.name);
      // Otherwise, choosing the same file again would be no change.
      input.value = '';
      onChange();
    };
    this.menu.onchange = (): void => {
      this.choice = this.choices[this.menu.selectedIndex];
      onChange();
    };
  }

  /** A chosen file that has been picked again stays chosen, with its new content. */
  follow(pick: Item[]): void {
    const { choice } = this;
    if (typeof choice !== 'string')
      this.choice = pick.find(({ path }) => path === choice.path) ?? choice;
  }

  draw(check: Check): void {
    // A list that was chosen from the disk may have turned out to be one of the picked files.
    if (typeof this.choice !== 'string' && check.listing) [this.choice] = check.listing.lists;
    const { choice } = this;
    const labelOf = (each: Choice): string => {
      if (each === 'automatic') return each === choice ? automaticLabel(check) : 'Automatic';
      return each === 'none' ? 'None' : each.path;
    };
    const files = [...check.files].slice(0, MAX_OPTIONS);
    this.choices = [...new Set<Choice>(['automatic', 'none', choice, ...files])];
    this.menu.replaceChildren(
      ...this.choices.map(
        (each) => new Option(labelOf(each), labelOf(each), false, each === choice),
      ),
    );
  }
}
