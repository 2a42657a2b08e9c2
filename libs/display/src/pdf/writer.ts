import { buffer } from 'node:stream/consumers';
import type { Figure, Mark, Measure } from '../draw/marks.js';
import type { Point } from '../geometry.js';
import type { Font, Hatch } from '../model.js';
import type { Work } from '../pace.js';
import { faceOf, showable } from './fonts.js';

/** pdfkit compresses each stream in one blocking call, so a full sheet is written as several. */
const STREAM_BYTES = 32 * 1024;

/** A dot is a dash of no length with round ends. pdfkit's `dash` refuses a length of zero. */
const DASHES = { solid: '[] 0 d 0 J', dashed: '[4 2] 0 d 0 J', dotted: '[0 3] 0 d 1 J' };

/** What each hatch inks of its tile, which is 2 points square. */
const TILES = { dots: '0 0 1 1 re f', horizontal: '0 0 2 1 re f', vertical: '0 0 1 2 re f' };

const rounded = (length: number): number => Math.round(length * 100) / 100;
const pair = ({ x, y }: Point): [number, number] => [rounded(x), rounded(y)];

export class PdfWriter {
  private readonly hatches = new Map<Hatch, PDFKit.PDFTilingPattern>();
  /** The content streams of the current sheet. */
  private streams: PDFKit.PDFKitReference[] = [];

  private constructor(private readonly document: PDFKit.PDFDocument) {}

  static async open(): Promise<PdfWriter> {
    // Loaded late: it is slow to load, and most commands never draw.
    const { default: PDFDocument } = await import('pdfkit');
    // pdfkit needs a date and derives the file's ID from it, but writes only what it can enumerate.
    const info = { Creator: 'EPM', CreationDate: new Date(0) };
    const document = new PDFDocument({ autoFirstPage: false, info });
    Object.defineProperty(document.info, 'CreationDate', { enumerable: false });
    return new PdfWriter(document);
  }

  readonly measure: Measure = (text, font) => this.use(font).widthOfString(showable(text));

  *writeAll(marks: Iterable<Mark>): Work<void> {
    for (const mark of marks) {
      if (mark.kind === 'sheet') this.addSheet(mark.width, mark.height);
      else if (mark.kind === 'text') this.writeText(mark.text, mark.font, mark.baseline);
      else yield* this.writeFigure(mark);
      yield;
    }
  }

  finish(): Promise<Buffer> {
    this.document.end();
    return buffer(this.document);
  }

  private use(font: Font): PDFKit.PDFDocument {
    return this.document.font(faceOf(font), font.size);
  }

  private addSheet(width: number, height: number): void {
    const { page } = this.document.addPage({ size: [width, height], margin: 0 });
    this.streams = [page.content];
    Object.assign(page.dictionary.data, { Contents: this.streams });
  }

  private splitStreamIfFull(): void {
    const { page } = this.document;
    if (page.content.uncompressedLength < STREAM_BYTES) return;
    page.content.end(undefined);
    page.content = this.document.ref({});
    this.streams.push(page.content);
  }

  private writeText(text: string, font: Font, baseline: Point): void {
    this.splitStreamIfFull();
    this.use(font)
      .fillColor(font.colour)
      .text(showable(text), ...pair(baseline), { lineBreak: false, baseline: 'alphabetic' });
  }

  private *writeFigure({ steps, fill, pen }: Figure): Work<void> {
    const { document } = this;
    // To PDF a width of 0 means the thinnest line; to the language it means none.
    const stroked = pen !== undefined && pen.width > 0;
    if (!stroked && !fill) return;
    if (fill)
      document.fillColor(fill.hatch ? [this.pattern(fill.hatch), fill.colour] : fill.colour);
    if (stroked) {
      document.strokeColor(pen.colour).lineWidth(pen.width);
      document.addContent(DASHES[pen.dash ?? 'solid']);
    }
    for (const step of steps) {
      this.splitStreamIfFull();
      if (step.kind === 'move') document.moveTo(...pair(step.to));
      else if (step.kind === 'line') document.lineTo(...pair(step.to));
      else if (step.kind === 'curve') {
        const [first, second] = step.controls;
        document.bezierCurveTo(...pair(first), ...pair(second), ...pair(step.to));
      } else document.closePath();
      yield;
    }
    if (fill && stroked) document.fillAndStroke();
    else if (fill) document.fill();
    else document.stroke();
  }

  private pattern(hatch: Hatch): PDFKit.PDFTilingPattern {
    const pattern =
      this.hatches.get(hatch) ?? this.document.pattern([0, 0, 2, 2], 2, 2, TILES[hatch]);
    this.hatches.set(hatch, pattern);
    return pattern;
  }
}
