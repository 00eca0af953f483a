/** A report has the notebook page's origin, so whatever its data holds, nothing in it may run or be fetched. */
export const REPORT_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'";

/** For a stored report, whose name a user has chosen. */
export function fileHeaders(
  { fileName, mediaType }: { fileName: string; mediaType: string },
  kind: 'attachment' | 'inline' = 'attachment',
): Record<string, string> {
  const whole = encodeURIComponent(fileName).replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return {
    'Content-Type': mediaType,
    'Content-Disposition': `${kind}; filename="${fileName.replace(/[^\w.-]/g, '_')}"; filename*=UTF-8''${whole}`,
    ...(mediaType.startsWith('text/html') && { 'Content-Security-Policy': REPORT_POLICY }),
  };
}
