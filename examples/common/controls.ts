// The page's controls. Pausing stops an attempt, and resuming makes a new one that skips what is
// stored. A reload or an error is handled in the same way.
import { md5Blob } from 'md5-turbo';
import { checkUpload, Refusal, type Upload } from './checks.ts';
import { call } from './requests.ts';

export interface Attempt {
  file: File;
  upload: Upload;
  signal: AbortSignal;
  /** The sending of each part. A stop waits for these, so that no part arrives after a cancel. */
  pending: Promise<unknown>[];
  onProgress(step: string, bytes: number): void;
  /** Called with the file's MD5 or ETag before the last request, which cannot be stopped. */
  onFinishing(checksum: string): void;
}

/** Resolves to where the file is stored. */
type Uploader = (attempt: Attempt) => Promise<string>;

type Control = 'file' | 'pause' | 'resume' | 'cancel';

const element = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;

function show(status: string, ...enabled: Control[]): void {
  // A screen reader would read the status out again each time that it is set.
  if (element('status').textContent !== status) element('status').textContent = status;
  for (const id of ['file', 'pause', 'resume', 'cancel'] as const)
    element(id).disabled = !enabled.includes(id);
}

function showProgress({ name, size }: File, bytes: number): void {
  const inMB = (count: number): string => (count / 1e6).toFixed(1);
  element('name').textContent = `${name}: ${inMB(bytes)} of ${inMB(size)} MB`;
  element('progress').setAttribute('value', `${size > 0 ? bytes / size : 1}`);
}

async function explain(error: Error, file: File): Promise<string> {
  if (error instanceof Refusal) return error.message;
  // Browsers report an edited file as a matter of permissions, or as a bad connection. Reading its
  // last byte tells whether the file is the cause.
  return md5Blob(file.slice(-1)).then(
    () => `${error.message} Press Resume to try again.`,
    () => 'The file has changed or is gone. Pick it again.',
  );
}

/** An upload that has reached its last request also has what identifies the file's content. */
type SavedUpload = Upload & { checksum?: string; lastModified?: number };

// Session storage survives a reload, and each tab has its own.
const savedUpload = (): SavedUpload | null =>
  JSON.parse(sessionStorage.getItem('upload') ?? 'null');
const save = (upload: object | null): void =>
  sessionStorage.setItem('upload', JSON.stringify(upload));

/** An upload that was finishing may be stored already. The server tells by the saved checksum. */
async function cancelSavedUpload(signal?: AbortSignal): Promise<string> {
  const saved = savedUpload();
  const { place } = saved ? await call<{ place?: string }>('cancel', saved, { signal }) : {};
  save(null);
  return place ? `Too late to cancel. The file is stored: ${place}` : 'Cancelled';
}

async function uploadFor({ name, size, lastModified }: File, signal: AbortSignal): Promise<Upload> {
  const saved = savedUpload();
  const isEdited = saved?.checksum && saved.lastModified !== lastModified;
  if (saved?.name === name && saved.size === size && !isEdited) return saved;
  // The server checks this too. Here it saves hashing a file that would be refused.
  const upload = checkUpload({ id: crypto.randomUUID(), name, size });
  // An old upload that cannot be removed must not keep a new one from starting.
  await cancelSavedUpload(signal).catch(() => signal.throwIfAborted());
  save(upload);
  return upload;
}

export function connectControls(uploader: Uploader): void {
  let picked: File | undefined;
  let controller = new AbortController();
  let running = Promise.resolve();

  async function attempt(file: File): Promise<void> {
    const { signal } = controller;
    const pending: Promise<unknown>[] = [];
    const onProgress = (step: string, bytes: number): void => {
      if (signal.aborted) return;
      show(step, 'pause', 'cancel');
      showProgress(file, bytes);
    };
    const onFinishing = (checksum: string): void => {
      signal.throwIfAborted();
      save({ ...savedUpload(), checksum, lastModified: file.lastModified });
      show('Finishing…');
    };
    try {
      onProgress('Starting…', 0);
      const upload = await uploadFor(file, signal);
      const place = await uploader({ file, upload, signal, pending, onProgress, onFinishing });
      save(null);
      showProgress(file, file.size);
      show(`Uploaded: ${place}`, 'file');
    } catch (error) {
      const isStopped = signal.aborted;
      // This stops the other parts that are on their way.
      controller.abort();
      show('Stopping…');
      await Promise.allSettled(pending);
      const status = isStopped ? 'Paused' : `Failed: ${await explain(error as Error, file)}`;
      show(status, 'file', 'resume', 'cancel');
    }
  }

  function start(): void {
    controller = new AbortController();
    if (picked) running = attempt(picked);
  }

  function stop(): void {
    show('Stopping…');
    controller.abort();
  }

  element('file').onchange = (): void => {
    picked = element('file').files?.[0];
    // Otherwise picking the same file again would not count as a change.
    element('file').value = '';
    start();
  };
  element('resume').onclick = start;
  element('pause').onclick = stop;
  element('cancel').onclick = async (): Promise<void> => {
    stop();
    await running;
    show('Cancelling…');
    element('name').textContent = '';
    element('progress').setAttribute('value', '0');
    await cancelSavedUpload().then(
      (outcome) => show(outcome, 'file'),
      (error) => show(`Failed to cancel: ${error.message} Press Cancel again.`, 'file', 'cancel'),
    );
  };

  const saved = savedUpload();
  if (saved) show(`Pick ${saved.name} again to go on.`, 'file', 'cancel');
  else show('Pick a file.', 'file');
}
