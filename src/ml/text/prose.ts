import { spacedRows } from '../../table/spaced-rows.ts'
import { eachWord } from './words.ts'

const JUDGED_ROWS = 500
const JUDGED_CHARACTERS = 400
/** With more words than this, even a title in capitals is no name. */
const MOST_NAME_WORDS = 8

/** Whether documents read like sentences or phrases, and not like names, addresses, ids or codes. */
export function readsAsProse(documents: readonly (string | null)[]): boolean {
  let [present, phrases] = [0, 0]
  for (const row of spacedRows(documents.length, JUDGED_ROWS)) {
    const text = documents[row]?.slice(0, JUDGED_CHARACTERS).trim()
    if (!text) continue
    present++
    // Names start their words with capitals, and codes have digits or no spaces.
    const words = text.split(/\s+/).filter((word) => !/[\d@/_]/.test(word))
    const plain = words.filter((word) => /^[^A-Z\u00c0-\u00de\u0391-\u03a9\u0400-\u042f("']{2}/.test(word))
    let pairs = 0
    eachWord(
      text,
      true,
      (start, end) => (pairs += Number(text.charCodeAt(start) >= 0xe00 && end - start <= 6)),
    )
    const isPhrase = words.length >= 3 && 2 * plain.length >= words.length
    if (isPhrase || words.length > MOST_NAME_WORDS || pairs > 4) phrases++
  }
  return present > 0 && 3 * phrases >= present
}
