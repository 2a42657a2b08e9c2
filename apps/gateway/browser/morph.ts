/*
 * Makes a live part of a page like a newer rendering, keeping every element that is still wanted.
 * So focus, scroll, selection and open details all stay. Rows are told apart by `data-key`, so that
 * a button never comes to stand for another row.
 */

/** Set in the browser, and not the server's to take away. */
const OWN_ATTRIBUTES = ['open', 'aria-busy'];

const kindOf = (node: Node): string =>
  `${node.nodeName} ${(node instanceof Element && node.getAttribute('data-key')) || ''}`;

function update(node: Node, model: Node): void {
  if (!(node instanceof Element && model instanceof Element)) {
    if (node.nodeValue !== model.nodeValue) node.nodeValue = model.nodeValue;
    return;
  }
  for (const name of node.getAttributeNames())
    if (!model.hasAttribute(name) && !OWN_ATTRIBUTES.includes(name)) node.removeAttribute(name);
  for (const { name, value } of model.attributes)
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  morphChildren(node, model);
}

export function morphChildren(parent: Element, model: Node): void {
  const unused = new Map<string, ChildNode[]>();
  for (const node of parent.childNodes)
    unused.set(kindOf(node), [...(unused.get(kindOf(node)) ?? []), node]);
  const wanted = [...model.childNodes].map((child) => {
    const kept = unused.get(kindOf(child))?.shift();
    if (kept) update(kept, child);
    return kept ?? child;
  });
  // Removed first, so that those that stay need not move: an element that moves loses the focus.
  for (const node of [...unused.values()].flat()) node.remove();
  for (const [index, node] of wanted.entries()) {
    const there = parent.childNodes[index] ?? null;
    if (there !== node) parent.insertBefore(node, there);
  }
}
