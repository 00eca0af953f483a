/** Bytes as a `data:` URL of that media type. */
export function dataUrl(type: string, bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 4096) binary += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return `data:${type};base64,${btoa(binary)}`;
}
