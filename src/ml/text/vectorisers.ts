// A vectoriser is a text preparation with nothing after it. A table is dense, so it holds only so many of the terms.
import { checkTableSize } from '../../core/limits.ts'
import type { ParamValues } from '../../core/params.ts'
import type { Warn } from '../../core/warnings.ts'
import { formatCount, plural } from '../../core/words.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { analysisOf } from '../prepare/plan.ts'
import type { Plan } from '../prepare/plan.ts'
import { featuresOf, readFeature } from '../prepare/preparation.ts'
import type { Features, Preparation } from '../prepare/preparation.ts'
import { hasUncutScript } from './characters.ts'
import type { countVectorizer, tfidfVectorizer } from './declarations.ts'
import type { TermWeighting, TextRecipe } from './recipe.ts'
import { mostFrequent } from './vocabulary.ts'

const MOST_COLUMNS = 10_000
const USUAL_CELLS = 2 ** 21
const USUAL_COLUMNS = 1000
const MOST_CELLS = 2 ** 25

type Counting = ParamValues<(typeof countVectorizer)['params']>

export interface Shown {
  /** The features that become columns. */
  readonly shown: Int32Array
}

function planOf(params: Counting, weighting: TermWeighting): Plan {
  const { minDf, maxDf, maxFeatures: maxTerms } = params
  const analysis = analysisOf(params, params.tokenizer)
  return { reads: 'any', text: { analysis, weighting, minDf, maxDf, maxTerms, staysSparse: true } }
}

const recipesOf = ({ recipes }: Preparation) => recipes as readonly TextRecipe[]

function ofEachTerm(preparation: Preparation, field: 'idf' | 'termCounts'): number[] {
  return ([] as number[]).concat(...recipesOf(preparation).map((recipe) => [...recipe[field]]))
}

function roomFor(rows: number, isChosen: boolean): number {
  const wanted = isChosen ? Infinity : Math.max(USUAL_CELLS / rows, USUAL_COLUMNS)
  return Math.max(Math.floor(Math.min(wanted, MOST_COLUMNS, MOST_CELLS / rows)), 1)
}

async function transform(
  { shown }: Shown,
  features: Features,
  { pacer }: Workspace,
): Promise<Float64Array[]> {
  checkTableSize('The table of terms', features.rowCount, shown.length)
  const columns: Float64Array[] = []
  for (const feature of shown) {
    columns.push(readFeature(features, feature))
    await pacer.checkpoint()
  }
  return columns
}

function warnIfUncut({ analyzer, tokenizer }: Counting, preparation: Preparation, warn: Warn): void {
  if (analyzer !== 'word' || tokenizer === 'unicode') return
  // Sorted, the terms of other scripts come last.
  const isUncut = ({ terms }: TextRecipe) => hasUncutScript(terms[Math.floor(0.9 * terms.length)])
  if (!recipesOf(preparation).some(isUncut)) return
  warn({
    code: 'uncut-script',
    message:
      'This script has no spaces or has vowel signs, so its words are not found whole. Set tokenizer to "unicode".',
    remedy: { label: 'Find words in any script', params: { tokenizer: 'unicode' } },
  })
}

async function* train({
  params,
  features,
  preparation,
  space,
  warn,
}: Job<typeof countVectorizer>): Training<Shown> {
  yield { progress: 0.5, label: 'transforming' }
  warnIfUncut(params, preparation, warn)
  const room = roomFor(features.rowCount, params.maxFeatures !== null)
  const state = { shown: mostFrequent(new Float64Array(ofEachTerm(preparation, 'termCounts')), room) }
  if (room < features.count) {
    warn({
      code: 'terms-limited',
      message:
        `The table has columns for only the ${formatCount(room)} most frequent of ${formatCount(features.count)} terms. ` +
        'To use them all, give the text column itself to a linear model (in code, transformSparse has them too).',
    })
  }
  return { state, ...state, output: { components: await transform(state, features, space) } }
}

function vocabularyOf(preparation: Preparation): Record<string, number> {
  return Object.fromEntries(featuresOf(preparation).map(({ name }, index) => [name, index]))
}

function describe(_: Shown, preparation: Preparation): string {
  const recipes = recipesOf(preparation)
  const terms = recipes.reduce((sum, recipe) => sum + recipe.terms.length, 0)
  return `${plural(terms, 'term')} from ${plural(recipes[0].documents, 'document')}`
}

export const counts = {
  plan: (params) =>
    planOf(params, {
      binary: params.binary,
      sublinearTf: false,
      useIdf: false,
      smoothIdf: false,
      norm: 'none',
    }),
  train,
  transform,
  describe,
  attributes: (_, preparation) => ({ vocabulary: vocabularyOf(preparation) }),
} satisfies Learner<typeof countVectorizer, Shown>

export const tfidf = {
  ...counts,
  plan(params) {
    const { binary, sublinearTf, useIdf, smoothIdf, norm } = params
    return planOf(params, { binary, sublinearTf, useIdf, smoothIdf, norm })
  },
  attributes: (_, preparation) => ({
    vocabulary: vocabularyOf(preparation),
    idf: ofEachTerm(preparation, 'idf'),
  }),
} satisfies Learner<typeof tfidfVectorizer, Shown>
