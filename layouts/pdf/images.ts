import { fault } from '../../core/index.ts';
import { type Picture } from '../pages/picture.ts';
import { type PdfDocument, type Reference } from './document.ts';

type Image = Extract<Picture, { kind: 'image' }>;

export interface EmbeddedImage {
  /** Among the PDF's resources. */
  readonly name: string;
  /** As Exif numbers it: 1 is upright. */
  readonly orientation: number;
  /** Its width over its height, if the orientation turns it on its side. */
  readonly turnedRatio?: number;
}

/** Any kind of PNG as eight bits a sample. pdfkit's own reader garbles a small palette with transparency. */
async function embedPng(pdf: PdfDocument, bytes: Uint8Array): Promise<Reference> {
  const { decode } = await import('fast-png');
  const isInterlacedInBits = bytes[28] === 1 && bytes[24] < 8;
  if (isInterlacedInBits) throw new Error('it is interlaced and has fewer than 8 bits a pixel');
  const { width, height, depth, channels, data, palette: anyPalette, transparency } = decode(bytes);
  const palette = bytes[25] === 3 ? anyPalette : undefined;
  const [most, rowBytes] = [2 ** depth - 1, Math.ceil((width * depth) / 8)];
  const sample = (pixel: number, channel: number): number => {
    if (depth >= 8) return data[pixel * channels + channel];
    const bit = (pixel % width) * depth;
    return (data[Math.floor(pixel / width) * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) & most;
  };
  const colours = palette || channels > 2 ? 3 : 1;
  const [samples, alpha] = [new Uint8Array(width * height * colours), new Uint8Array(width * height)];
  for (let pixel = 0; pixel < alpha.length; pixel++) {
    const entry = palette?.[sample(pixel, 0)];
    let isKeyed = Boolean(transparency?.length);
    for (let channel = 0; channel < colours; channel++) {
      samples[pixel * colours + channel] = entry ? entry[channel] : Math.round((255 * sample(pixel, channel)) / most);
      isKeyed &&= sample(pixel, channel) === transparency?.[channel];
    }
    if (entry) alpha[pixel] = entry[3] ?? 255;
    else alpha[pixel] = channels > colours ? Math.round((255 * sample(pixel, colours)) / most) : isKeyed ? 0 : 255;
  }
  const image = { Type: 'XObject', Subtype: 'Image', Width: width, Height: height, BitsPerComponent: 8 };
  const SMask = alpha.some((value) => value < 255) ? pdf.add({ ...image, ColorSpace: 'DeviceGray' }, alpha) : undefined;
  return pdf.add({ ...image, ColorSpace: colours === 3 ? 'DeviceRGB' : 'DeviceGray', SMask }, samples);
}

function embedJpeg(
  pdf: PdfDocument,
  bytes: Uint8Array,
  isArchival: boolean,
): Omit<EmbeddedImage, 'name'> & { object: Reference } {
  const jpeg = pdf.openJpeg(bytes);
  if (!jpeg.colorSpace) throw new Error('its colours are of no known kind');
  if (isArchival && jpeg.colorSpace === 'DeviceCMYK') throw new Error('it is in CMYK, but this PDF/A is in sRGB');
  jpeg.embed(pdf);
  const { obj: object, orientation, width, height } = jpeg;
  return { object, orientation, turnedRatio: orientation > 4 ? height / width : undefined };
}

/** Embeds each image once, however often it prints. This comes before the first page, so a damaged one is a fault in time. */
export async function embedImages(
  pdf: PdfDocument,
  pictures: readonly Picture[],
  isArchival: boolean,
): Promise<Map<Uint8Array, EmbeddedImage>> {
  const embedded = new Map<Uint8Array, EmbeddedImage>();
  const embed = async ({ type, bytes }: Image): Promise<EmbeddedImage> => {
    for (const [other, image] of embedded)
      if (other.length === bytes.length && other.every((byte, i) => byte === bytes[i])) return image;
    const { object, ...placing } =
      type === 'image/png' ? { object: await embedPng(pdf, bytes), orientation: 1 } : embedJpeg(pdf, bytes, isArchival);
    const name = `I${embedded.size + 1}`;
    pdf.resources.XObject[name] = object;
    return { name, ...placing };
  };
  for (const picture of pictures) {
    if (picture.kind !== 'image' || embedded.has(picture.bytes)) continue;
    try {
      embedded.set(picture.bytes, await embed(picture));
    } catch (thrown) {
      const cause = (thrown instanceof Error ? thrown.message : String(thrown)).replace(/\.$/, '');
      throw fault('bad-image', `A logo cannot go in the PDF: ${cause}. Save it again as a plain PNG or JPEG in RGB.`);
    }
  }
  return embedded;
}
