// Getting files from the pickers and from a drop, each with its path.
import { element } from './dom.js';

type Picked = [File, string];

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  // Each call gives only the next hundred or so.
  for (;;) {
    const more = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (more.length === 0) return entries;
    entries.push(...more);
  }
}

async function filesUnder(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.isDirectory) {
    const entries = await entriesIn(entry as FileSystemDirectoryEntry);
    return (await Promise.all(entries.map(filesUnder))).flat();
  }
  const file = await new Promise<File>((resolve, reject) =>
    (entry as FileSystemFileEntry).file(resolve, reject),
  );
  return [[file, entry.fullPath.slice(1)]];
}

async function dropped(item: DataTransferItem): Promise<Picked[]> {
  const entry = item.webkitGetAsEntry();
  if (entry?.isDirectory) return filesUnder(entry);
  const file = item.getAsFile();
  return file ? [[file, file.name]] : [];
}

/** Until Chromium has registered every picked file, asking for any one's size freezes the page. */
async function registered(last: File): Promise<void> {
  const reader = last.stream().getReader();
  await reader.read().catch(() => undefined);
  await reader.cancel().catch(() => undefined);
}

/** `start` is called at once, since a large folder takes a while to arrive in `take`. */
export function onPicked(
  start: () => void,
  take: (files: Picked[], error?: unknown) => void,
): void {
  let earlierPicks = Promise.resolve();
  const takeInTurn = (picking: Promise<Picked[]>): void => {
    start();
    const sorted = picking.then(async (files) => {
      if (files.length > 0) await registered(files[files.length - 1][0]);
      return files.sort(([, a], [, b]) => (a < b ? -1 : 1));
    });
    // A slow pick must not arrive after a later one, or it would pass for the last.
    earlierPicks = Promise.allSettled([sorted, earlierPicks]).then(([result]) =>
      result.status === 'fulfilled' ? take(result.value) : take([], result.reason),
    );
  };
  for (const kind of ['files', 'folder']) {
    const input = element<HTMLInputElement>(`#${kind}`);
    element(`#pick-${kind}`).onclick = (): void => input.click();
    input.onchange = (): void => {
      const files = [...(input.files ?? [])];
      takeInTurn(
        Promise.resolve(files.map((file) => [file, file.webkitRelativePath || file.name])),
      );
      // Or picking the same file again would be no change.
      input.value = '';
    };
  }

  const carriesFiles = (event: DragEvent): boolean =>
    Boolean(event.dataTransfer?.types.includes('Files'));
  document.ondragover = (event): void => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    document.body.classList.add('dragging');
  };
  document.ondragleave = (): void => document.body.classList.remove('dragging');
  document.ondrop = (event): void => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove('dragging');
    const items = [...(event.dataTransfer?.items ?? [])];
    takeInTurn(Promise.all(items.map(dropped)).then((lists) => lists.flat()));
  };
}
