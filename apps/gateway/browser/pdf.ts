import {
  getDocument,
  GlobalWorkerOptions,
  type PDFPageProxy,
} from 'pdfjs-dist/legacy/build/pdf.mjs';

/** Sharp when zoomed, and within what a phone allows a canvas. */
const PAGE_PIXELS = 1700;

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
  parent.append(canvas, text);
}

/** Drawn here because phones show no PDF inside a page, and so that no PDF's scripts ever run. */
export async function showPdf(parent: HTMLElement): Promise<void> {
  GlobalWorkerOptions.workerSrc = parent.dataset.worker ?? '';
  try {
    const pdf = await getDocument({
      url: parent.dataset.pdf,
      isEvalSupported: false,
      useWasm: false,
    }).promise;
    for (let number = 1; number <= pdf.numPages; number++)
      await drawPage(await pdf.getPage(number), parent);
  } catch {
    parent.append('The statement cannot be shown here. Download it instead.');
  }
}
