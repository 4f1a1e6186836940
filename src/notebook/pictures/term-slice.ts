// A plane cannot pass through 100,000 terms, so it passes through the most frequent, and the others are absent on it.
import { sequence } from '../../core/random.ts'
import { emptySparse } from '../../compute/sparse-matrix.ts'
import type { Features } from '../../ml/prepare/preparation.ts'
import type { TextFeatures } from '../../ml/text/recipe.ts'
import { mostFrequent } from '../../ml/text/vocabulary.ts'

const MOST_TERMS = 300

const termsOnPlane = ({ recipe }: TextFeatures) => mostFrequent(recipe.termCounts, MOST_TERMS)

export function featuresOnPlane({ count, texts = [] }: Features): Int32Array {
  const isKept = new Uint8Array(count).fill(1)
  for (const text of texts) {
    isKept.fill(0, text.first, text.first + text.values.columnCount)
    for (const term of termsOnPlane(text)) isKept[text.first + term] = 1
  }
  return sequence(count).filter((feature) => isKept[feature])
}

/** Gives places on the plane their terms as sparse rows, laid out like those of the training rows. */
export function withTerms(places: Features, { texts = [] }: Features): Features {
  const { rowCount } = places
  const column = new Float64Array(rowCount)
  function sliceOf(text: TextFeatures): TextFeatures {
    const terms = termsOnPlane(text)
    const [matrix] = emptySparse(new Int32Array(rowCount).fill(terms.length), text.values.columnCount)
    for (const [at, term] of terms.entries()) {
      places.read(text.first + term, column)
      for (let row = 0; row < rowCount; row++) {
        matrix.columns[row * terms.length + at] = term
        matrix.values[row * terms.length + at] = column[row]
      }
    }
    return { ...text, values: matrix, counts: matrix }
  }
  return { ...places, texts: texts.map(sliceOf) }
}
