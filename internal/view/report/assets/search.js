/** @typedef {{text: string, isExact: boolean}} Term */

/**
 * Splits a query into terms, in lower case. One that is a whole name matches only that name, unless it ends in *.
 * @param {string} query @param {Set<string>} names in lower case
 * @returns {Term[]}
 */
export function termsOf(query, names) {
  const whole = query.trim().toLowerCase();
  // A name may have spaces in it.
  const words = names.has(whole) ? [whole] : whole.split(/\s+/);
  return words.filter(Boolean).map((word) => {
    const isExact = names.has(word);
    return { text: isExact ? word : word.replace(/\*$/, ""), isExact };
  });
}
