/**
 * What to tell the user about this Node, or null if it will do.
 * @param {string} version such as `20.19.0`
 * @param {string} range alternatives of the forms `^1.2.3` and `>=1.2.3`, joined by `||`
 * @returns {string | null}
 */
export function nodeComplaint(version, range) {
  const supported = range.split('||').some((alternative) => {
    const least = alternative.replace(/[^\d.]/g, '');
    const sameMajor = parseInt(version, 10) === parseInt(least, 10);
    return ordinal(version) >= ordinal(least) && (sameMajor || alternative.includes('>='));
  });
  return supported
    ? null
    : `EPM needs Node ${range}, and this is ${version}. Install a newer Node.`;
}

/** @param {string} version */
function ordinal(version) {
  return version.split('.', 3).reduce((sum, part) => sum * 1000 + parseInt(part, 10), 0);
}
