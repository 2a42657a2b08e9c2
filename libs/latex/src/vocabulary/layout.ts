/* Commands that arrange paper, and mean little or nothing on a web page. */
import type { Handler } from '../converter.js';
import { sourceOf } from '../nodes.js';

/** By the arguments to pass over. Text that follows them, as in \scalebox{2}{text}, is shown. */
const IGNORED = {
  '': `noindent indent relax protect ignorespaces unskip leavevmode nobreak allowbreak sloppy fussy
    frenchspacing selectfont tightlist strut null hline FloatBarrier tableofcontents appendix @ / !
    expandafter noexpand mbox hbox vbox fbox text pandocbounded boldmath displaystyle endinput
    qedhere arraybackslash justifying phantomsection onehalfspacing singlespacing`,
  o: 'pagebreak nopagebreak nolinebreak hyperref',
  oo: 'makebox framebox',
  om: `usepackage RequirePackage colorbox rotatebox rowcolor cellcolor captionsetup foreignlanguage
    setlist pagecolor`,
  sm: `vspace pagestyle thispagestyle pagenumbering usetikzlibrary tikzset pgfplotsset lstset
    fvset hypersetup geometry graphicspath hyphenation selectlanguage newlength stepcounter phantom
    hphantom vphantom linespread enlargethispage index noalign problemname plainproblemname newif
    newcounter fontfamily theoremstyle psset psscalebox adjustbox cline sisetup addvspace`,
  mo: 'scalebox',
  moo: 'raisebox',
  smm: 'setlength addtolength setcounter addtocounter resizebox fontsize fcolorbox lstdefinestyle',
  omm: 'rule colorlet',
  mmm: 'definecolor addcontentsline',
  mom: 'newcolumntype',
  momo: 'newtheorem',
};

const PARAGRAPH_ENDS = 'par smallskip medskip bigskip vfill newpage clearpage cleardoublepage';
const REGISTERS = `vskip hskip kern parindent parskip itemsep tabcolsep baselineskip fboxsep
  columnsep intextsep arraycolsep topsep looseness penalty`;
const VALUE = /^=? ?-?[\d.]+ ?(pt|cm|mm|in|em|ex|\\[a-z]+ )?$/;
const LONGEST_VALUE = 9;

/** As in \parskip=1ex. */
const assignment: Handler = ({ input }) => {
  const ahead = Array.from({ length: LONGEST_VALUE }, (_, index) => input.peek(index) ?? []).flat();
  const firstGroup = ahead.findIndex(({ kind }) => kind === 'group');
  let length = firstGroup < 0 ? ahead.length : firstGroup;
  while (length > 0 && !VALUE.test(sourceOf(ahead.slice(0, length)))) length--;
  while (length-- > 0) input.take();
};

const each = (names: string, handler: Handler): [string, Handler][] =>
  names.split(/\s+/).map((name) => [name, handler]);

export const LAYOUT: Record<string, Handler> = Object.fromEntries([
  ...Object.entries(IGNORED).flatMap(([signature, names]) =>
    each(names, ({ input }) => input.skip(signature)),
  ),
  ...each(PARAGRAPH_ENDS, (tex) => tex.add({ kind: 'par' })),
  ...each(REGISTERS, assignment),
  ...each('hrule hrulefill', (tex) => tex.block('<hr>')),
]);
