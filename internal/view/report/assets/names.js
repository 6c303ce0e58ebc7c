const MAX_NAME_LENGTH = 24;
const [HEAD, TAIL] = [8, MAX_NAME_LENGTH - 9];

/**
 * Shortens the long ids, keeping them distinct: each keeps its ends, and any words between
 * them that distinguish it. It returns only those that it has changed.
 * @param {string[]} ids
 */
export function abbreviate(ids) {
  /** The long ids, as letters, by the two ends that they keep. @type {Map<string, string[][]>} */
  const groups = new Map();
  for (const id of ids.filter(({ length }) => length > MAX_NAME_LENGTH)) {
    const letters = [...id];
    if (letters.length <= MAX_NAME_LENGTH) continue;
    const ends = withMiddle(letters, "…");
    if (!groups.has(ends)) groups.set(ends, []);
    groups.get(ends)?.push(letters);
  }
  /** @type {Map<string, string>} */
  const short = new Map();
  for (const [ends, group] of groups) {
    const middles = group.map((letters) => letters.slice(HEAD, -TAIL));
    const start = sharedWords(middles);
    const end = sharedWords(middles.map((middle) => middle.slice(start).reverse()));
    for (const [i, letters] of group.entries()) {
      const own = middles[i].slice(start, middles[i].length - end).join("");
      const name = group.length === 1 ? ends : withMiddle(letters, `${start ? "…" : ""}${own}${end ? "…" : ""}`);
      short.set(letters.join(""), name);
    }
  }
  return short;
}

/** @param {string[]} letters @param {string} middle */
const withMiddle = (letters, middle) => letters.slice(0, HEAD).join("") + middle + letters.slice(-TAIL).join("");

/** Counts the letters of the whole words with which some texts all start. @param {string[][]} texts */
function sharedWords(texts) {
  let words = 0;
  for (let at = 0; at < texts[0].length && texts.every((text) => text[at] === texts[0][at]); at++) {
    if (!/[\p{L}\p{N}]/u.test(texts[0][at])) words = at + 1;
  }
  return words;
}
