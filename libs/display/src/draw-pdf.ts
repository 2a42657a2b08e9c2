import { Refusal } from '#libs/errors';
import { decodeText } from '#libs/text';
import { drawSheets } from './draw/sheets.js';
import { Fault, refusalOf } from './fault.js';
import { MAX_DRAWING_BYTES } from './limits.js';
import { paced } from './pace.js';
import { parseDrawing } from './parse/drawing.js';
import { PdfWriter } from './pdf/writer.js';

/**
 * Draws a `.disp` file. The text is parsed into sheets (`parse/`), the sheets are laid out as marks
 * at places on the paper (`draw/`), and the marks are written as PDF (`pdf/`).
 *
 * Throws a `Refusal` for a file with faults, and the signal's reason once it aborts.
 */
export async function drawPdf(
  content: Uint8Array,
  fileName: string,
  signal?: AbortSignal,
): Promise<Buffer> {
  signal?.throwIfAborted();
  if (content.length > MAX_DRAWING_BYTES) {
    throw new Refusal(
      'invalid',
      `${fileName} is larger than ${MAX_DRAWING_BYTES / 2 ** 20} MiB, the limit for a drawing.`,
    );
  }
  const { sheets, faults } = await paced(parseDrawing(decodeText(content, fileName).text), signal);
  if (faults.length > 0) throw refusalOf(fileName, faults);

  const writer = await PdfWriter.open();
  try {
    await paced(writer.writeAll(drawSheets(sheets, writer.measure)), signal);
  } catch (error) {
    throw error instanceof Fault ? refusalOf(fileName, [error]) : error;
  }
  return writer.finish();
}
