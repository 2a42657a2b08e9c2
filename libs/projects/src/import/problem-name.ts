import { type Name, nameSchema, sha256 } from '#libs/names';

/** The folder's own name where that can name a problem, and else one that is made from it. */
export function problemNameFor(folder: string): Name {
  const plain = folder
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^A-Za-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');
  // Names in other scripts would otherwise all come to the same.
  const isLossy = plain === '' || /(?![\p{Script=Latin}])\p{L}/u.test(folder);
  const mark = isLossy ? `-${sha256(folder).slice(0, 6)}` : '';
  const stem = (/^[A-Za-z]/.test(plain) ? plain : `p${plain}`).slice(0, 56).replace(/-$/, '');
  return nameSchema.safeParse(folder).data ?? nameSchema.parse(stem + mark);
}
