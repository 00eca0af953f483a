/// <reference types="vite/client" />
import italic from 'source-sans/TTF/SourceSans3-It.ttf?url';
import regular from 'source-sans/TTF/SourceSans3-Regular.ttf?url';
import bold from 'source-sans/TTF/SourceSans3-Semibold.ttf?url';
import boldItalic from 'source-sans/TTF/SourceSans3-SemiboldIt.ttf?url';
import { type FontLoader } from '../../layouts/index.ts';

export const loadFont = (async (weight: 'regular' | 'bold' | 'italic' | 'boldItalic') => {
  const response = await fetch({ regular, bold, italic, boldItalic }[weight]);
  if (!response.ok) throw new Error("The PDF's font could not be loaded.");
  return new Uint8Array(await response.arrayBuffer());
}) as unknown as FontLoader;
