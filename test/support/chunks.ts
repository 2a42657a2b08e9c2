import fc from 'fast-check';

/** Ways to cut a buffer into chunks, for properties of streaming code. */
export const chunkings = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }).map(
  (sizes) =>
    function cut(bytes) {
      const chunks = [];
      for (let start = 0; start < bytes.length; start += chunks.at(-1).length) {
        chunks.push(bytes.subarray(start, start + sizes[chunks.length % sizes.length]));
      }
      return chunks;
    },
);
