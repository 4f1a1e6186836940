// The features as naive Bayes takes them: a whole text at once, and any other feature on its own.
import type { Pacer } from '../../core/pacer.ts'
import { listWords, plural } from '../../core/words.ts'
import type { Features, Preparation } from '../prepare/preparation.ts'
import type { TextFeatures } from '../text/recipe.ts'
import type { ClassState } from './classes.ts'

interface PartVisitor {
  text(text: TextFeatures): Promise<void>
  /** `values` is overwritten by the next column. */
  column(feature: number, values: Float64Array): Promise<void> | void
}

export async function eachPart(features: Features, pacer: Pacer, visit: PartVisitor): Promise<void> {
  const texts = new Map(features.texts?.map((text) => [text.first, text]))
  const values = new Float64Array(features.rowCount)
  for (let feature = 0; feature < features.count;) {
    const text = texts.get(feature)
    if (!text) features.read(feature, values)
    await (text ? visit.text(text) : visit.column(feature, values))
    feature += text?.values.columnCount ?? 1
    await pacer.checkpoint()
  }
}

export function describeModel({ classCounts }: ClassState, { recipes }: Preparation): string {
  const terms = recipes.reduce((sum, recipe) => sum + (recipe.kind === 'text' ? recipe.terms.length : 0), 0)
  const columns = recipes.filter(({ kind }) => kind !== 'text').length
  const inputs = [
    terms > 0 && plural(terms, 'term'),
    columns > 0 && plural(columns, terms > 0 ? 'other column' : 'column'),
  ]
  return `${plural(classCounts.length, 'class', 'classes')}, ${listWords(inputs.filter((words) => words !== false))}`
}
