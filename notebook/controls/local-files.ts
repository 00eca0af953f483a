import { toast } from './toast.ts';

export function saveAs(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A title as the name of a file, on any system. */
export function fileNameFor(title: string): string {
  return (
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 80) || 'notebook'
  );
}

export function pickFiles(multiple = true, accept = ''): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple, accept });
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve([...(input.files ?? [])]));
    input.addEventListener('cancel', () => resolve([]));
    input.click();
  });
}

/** Runs something that the user asked for, and says so if it fails. */
export async function attempt(what: string, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (thrown) {
    toast(`Could not ${what}. ${(thrown as Error).message}`);
  }
}
