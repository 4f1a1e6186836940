import { spacedRows } from '../../table/spaced-rows.ts'
import { Kind, kindAt } from './characters.ts'

const JUDGED_ROWS = 500
const JUDGED_CHARACTERS = 400
/** With more words than this, even a title in capitals is no name. */
const MOST_NAME_WORDS = 8
const MOST_NAME_CHARACTERS = 6

/** Names start their words with capitals, and codes have digits or no spaces. */
function isPhrase(text: string): boolean {
  const words = text.split(/\s+/).filter((word) => !/[\d@/_]/.test(word))
  const plain = words.filter((word) => /^[^("'][^]/.test(word) && word[0] === word[0].toLowerCase())
  const unspaced = Array.from(text).filter((character) => kindAt(character, 0) === Kind.unspaced)
  const isSentence = words.length >= 3 && 2 * plain.length >= words.length
  return isSentence || words.length > MOST_NAME_WORDS || unspaced.length > MOST_NAME_CHARACTERS
}

/** Whether documents read like sentences or phrases, and not like names, addresses, ids or codes. */
export function readsAsProse(documents: readonly (string | null)[]): boolean {
  const texts = Array.from(spacedRows(documents.length, JUDGED_ROWS), (row) =>
    (documents[row] ?? '').slice(0, JUDGED_CHARACTERS).trim(),
  ).filter(Boolean)
  return texts.length > 0 && 3 * texts.filter(isPhrase).length >= texts.length
}
