import {
  getDocument,
  GlobalWorkerOptions,
  type PDFDocumentProxy,
  type PDFPageProxy,
  VerbosityLevel,
} from 'pdfjs-dist/legacy/build/pdf.mjs';

/** Sharp when zoomed, and within what a phone allows a canvas. */
const PAGE_PIXELS = 1700;
const POINTS_A_PIXEL = 0.75;

const MARGIN_PIXELS = 40;
const STEP_PIXELS = 2;

/** A printed page's margins would leave its text too small for a phone. A short page loses its empty end. */
function withoutMargins(page: HTMLCanvasElement): HTMLCanvasElement {
  const { width, height } = page;
  const pixels = page.getContext('2d')?.getImageData(0, 0, width, height).data;
  let [left, top, bottom] = [width / 4, height, 0];
  for (let y = 0; pixels && y < height; y += STEP_PIXELS) {
    for (let x = 0; x < width; x += STEP_PIXELS) {
      const at = 4 * (y * width + x);
      if (pixels[at] === 255 && pixels[at + 1] === 255 && pixels[at + 2] === 255) continue;
      left = Math.min(left, x, width - x);
      top = Math.min(top, y);
      bottom = y;
    }
  }
  if (top > bottom) return page;
  const [x, y] = [Math.max(0, left - MARGIN_PIXELS), Math.max(0, top - MARGIN_PIXELS)];
  const size = { width: width - 2 * x, height: Math.min(height, bottom + MARGIN_PIXELS) - y };
  const cropped = Object.assign(document.createElement('canvas'), size, { ariaHidden: 'true' });
  cropped.getContext('2d')?.drawImage(page, -x, -y);
  return cropped;
}

/** A page as a picture, with its text beside it for screen readers and for searching. */
async function drawPage(page: PDFPageProxy, parent: HTMLElement): Promise<void> {
  const viewport = page.getViewport({ scale: PAGE_PIXELS / page.getViewport({ scale: 1 }).width });
  const canvas = Object.assign(document.createElement('canvas'), {
    width: viewport.width,
    height: viewport.height,
    ariaHidden: 'true',
  });
  const words = (await page.getTextContent()).items.map((item) =>
    'str' in item ? item.str + (item.hasEOL ? '\n' : '') : '',
  );
  const text = Object.assign(document.createElement('p'), {
    className: 'visually-hidden',
    textContent: words.join(''),
  });
  await page.render({ canvas, viewport }).promise;
  parent.append(withoutMargins(canvas), text);
}

function openPdf(url: string | undefined, workerUrl = ''): Promise<PDFDocumentProxy> {
  GlobalWorkerOptions.workerSrc = workerUrl;
  return getDocument({
    url,
    isEvalSupported: false,
    useSystemFonts: false,
    standardFontDataUrl: new URL('pdf-fonts/', new URL(workerUrl, location.href)).href,
    useWasm: false,
    verbosity: VerbosityLevel.ERRORS,
  }).promise;
}

/** Drawn here because phones show no PDF inside a page, and so that no PDF's scripts ever run. */
export async function showPdf(parent: HTMLElement): Promise<void> {
  try {
    const pdf = await openPdf(parent.dataset.pdf, parent.dataset.worker);
    for (let number = 1; number <= pdf.numPages; number++)
      await drawPage(await pdf.getPage(number), parent);
  } catch {
    parent.append('The statement cannot be shown here. Download it instead.');
  }
}

/** Gives an image the picture of its PDF, at the size that it has on paper. */
export async function showPdfFigure(image: HTMLImageElement): Promise<void> {
  const { pdfFigure: url = '', page: number = '1' } = image.dataset;
  try {
    const pdf = await openPdf(url, image.closest<HTMLElement>('[data-worker]')?.dataset.worker);
    const page = await pdf.getPage(Number(number));
    const { width, height } = page.getViewport({ scale: 1 });
    const scale = PAGE_PIXELS / Math.max(width, height);
    const viewport = page.getViewport({ scale });
    const size = { width: viewport.width, height: viewport.height };
    const canvas = Object.assign(document.createElement('canvas'), size);
    await page.render({ canvas, viewport }).promise;
    image.srcset = `${canvas.toDataURL()} ${(scale * POINTS_A_PIXEL).toFixed(4)}x`;
    await pdf.destroy();
  } catch {
    const words = { href: url, textContent: `${image.alt} (download)` };
    image.replaceWith(Object.assign(document.createElement('a'), words));
  }
}
