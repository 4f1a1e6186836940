// A model's preparation and estimator as a scikit-learn Pipeline.
import { checkParams } from '../../../core/check-params.ts'
import type { JsonObject } from '../../../core/json.ts'
import { listWords, quote } from '../../../core/words.ts'
import type { Declaration } from '../../../ml/algorithm.ts'
import { FILL_CATEGORY, prepareSchema } from '../../../ml/prepare/options.ts'
import type { PrepareOptions } from '../../../ml/prepare/options.ts'
import type { TextAnalysis, TextRecipe } from '../../../ml/text/recipe.ts'
import { hasMissing } from '../../../table/column.ts'
import { presentLabelsOf } from '../../../table/labels.ts'
import type { Code } from '../layout.ts'
import { construct, estimatorCode, estimatorOf } from './estimators.ts'
import { haveOwnOrder } from './features.ts'
import type { Features } from './features.ts'
import type { Script } from './script.ts'
import { call, list, literal, text, tuple } from './syntax.ts'
import type { Keywords } from './syntax.ts'

export interface Recipe {
  readonly declaration: Declaration
  readonly params: JsonObject
  readonly prepare?: JsonObject
}

const scalers: Record<PrepareOptions['scale'], readonly [name: string, keywords?: Keywords] | undefined> = {
  none: undefined,
  standard: ['StandardScaler'],
  center: ['StandardScaler', { with_std: 'False' }],
  minmax: ['MinMaxScaler'],
  maxabs: ['MaxAbsScaler'],
  robust: ['RobustScaler'],
}

const unless = <Value extends string | number | boolean | null>(usual: Value, value: Value) =>
  value === usual ? undefined : literal(value)

function chained(script: Script, steps: readonly Code[]): Code {
  if (steps.length <= 1) return steps[0] ?? '"passthrough"'
  return call(script.use('sklearn.pipeline', 'make_pipeline'), steps)
}

export const applying = (script: Script, name: string) => construct(script, 'FunctionTransformer', {}, [name])

function numberSteps(script: Script, options: PrepareOptions, keepsMissing: boolean): Code[] {
  const { impute, fillValue, scale, polynomial, interactionOnly, whiten, normalize } = options
  const mixers = [
    polynomial > 1 &&
      construct(script, 'PolynomialFeatures', {
        degree: literal(polynomial),
        interaction_only: unless(false, interactionOnly),
        include_bias: 'False',
      }),
    whiten !== 'none' && construct(script, 'PCA', { whiten: 'True' }),
    normalize !== 'none' && construct(script, 'Normalizer', { norm: text(normalize) }),
  ].filter((step) => step !== false)
  if (whiten === 'zca' || whiten === 'cholesky')
    script.differ('scikit-learn whitens only by PCA, which differs from this by a rotation.')
  const filling = {
    strategy: impute === 'auto' ? undefined : text(impute),
    fill_value: impute === 'constant' ? literal(fillValue) : undefined,
  }
  return [
    ...(keepsMissing && mixers.length === 0 ? [] : [construct(script, 'SimpleImputer', filling)]),
    ...(scalers[scale] ? [construct(script, ...scalers[scale])] : []),
    ...mixers,
  ]
}

function categorySteps(
  script: Script,
  options: PrepareOptions,
  hasCodes: boolean,
  keepsMissing: boolean,
): Code[] {
  const { impute, drop, minFrequency, maxCategories } = options
  const filling =
    impute === 'constant'
      ? { strategy: '"constant"', fill_value: text(FILL_CATEGORY) }
      : { strategy: '"most_frequent"' }
  const pooling = { min_frequency: unless(null, minFrequency), max_categories: unless(null, maxCategories) }
  const encoder = hasCodes
    ? construct(script, 'OrdinalEncoder', {
        handle_unknown: '"use_encoded_value"',
        unknown_value: keepsMissing ? 'np.nan' : '-1',
        ...pooling,
      })
    : construct(script, 'OneHotEncoder', {
        drop: unless('none', drop),
        handle_unknown: '"infrequent_if_exist"',
        sparse_output: 'False',
        ...pooling,
      })
  return keepsMissing && hasCodes ? [encoder] : [construct(script, 'SimpleImputer', filling), encoder]
}

function stopWordsCode(
  script: Script,
  { stopWords, extraStopWords, lowercase }: TextAnalysis,
): Code | undefined {
  const extra = (lowercase ? extraStopWords.toLowerCase() : extraStopWords).match(/[^\s,]+/g)
  if (!extra) return unless('none', stopWords)
  if (stopWords === 'none') return literal(extra)
  return list([`*${script.use('sklearn.feature_extraction.text', 'ENGLISH_STOP_WORDS')}`, ...extra.map(text)])
}

function textSteps(
  script: Script,
  { column, analysis, weighting, terms }: TextRecipe,
  options: PrepareOptions,
  isSparse: boolean,
): Code[] {
  const { analyzer, lowercase, stripAccents, stem, ngramRange } = analysis
  if (stem) script.differ(`scikit-learn has no stemmer, so the words of ${quote(column)} are kept whole.`)
  if (terms.some((term) => /[\p{M}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(term)))
    script.differ(
      `scikit-learn cuts words at every sign that is no letter, which does not suit some of ${quote(column)}.`,
    )
  const vectoriser = construct(script, 'TfidfVectorizer', {
    analyzer: unless('word', analyzer),
    lowercase: unless(true, lowercase),
    strip_accents: stripAccents ? '"unicode"' : undefined,
    stop_words: stopWordsCode(script, analysis),
    ngram_range: ngramRange.at(-1) === 1 ? undefined : tuple(...ngramRange.map(literal)),
    min_df: unless(1, options.minDf),
    max_df: unless(1, options.maxDf),
    max_features: isSparse && options.maxTerms === null ? undefined : literal(terms.length),
    binary: unless(false, weighting.binary),
    sublinear_tf: unless(false, weighting.sublinearTf),
    use_idf: unless(true, weighting.useIdf),
    norm: weighting.norm === 'none' ? 'None' : unless('l2', weighting.norm),
  })
  return [applying(script, script.helper('as_documents')), vectoriser]
}

/** The last step is called "model". */
export function pipelineCode(
  script: Script,
  { declaration, params, prepare }: Recipe,
  features: Features,
): Code {
  const { name, takesMissing, takesCategories, takesSparse = false } = declaration
  const { numbers, categories, texts, table } = features
  const options = checkParams('prepare', prepareSchema, prepare)
  const estimator = estimatorOf(name)
  const keepsMissing = Boolean(takesMissing) && options.impute === 'auto' && estimator.takesMissing
  const wantsCodes = Boolean(takesCategories) && options.encode === 'auto' && categories.names.length > 0
  const isNative =
    wantsCodes && (Object.hasOwn(estimator.defaults, 'categorical_features') || estimator.takesCategories)
  if (wantsCodes && !isNative) {
    const columns = listWords(categories.names.map(quote), 'and', 3)
    script.differ(
      `${name} in scikit-learn takes no categories, so it gets a 0/1 column for each value of ${columns}.`,
    )
  }
  const gappy = [...numbers.names, ...categories.names].filter((column) => hasMissing(table.column(column)))
  if (takesMissing && options.impute === 'auto' && !keepsMissing && gappy.length > 0)
    script.differ(`${name} in scikit-learn takes no missing values, so they are filled in.`)
  const ordered = categories.names.filter((column) =>
    haveOwnOrder(presentLabelsOf(table.column(column)).labels),
  )
  if (ordered.length > 0 && (options.encode === 'ordinal' || options.drop !== 'none'))
    script.differ(`scikit-learn puts the values of ${listWords(ordered.map(quote))} in alphabetical order.`)

  const part = (title: string, steps: readonly Code[], columns: Code) =>
    tuple(text(title), chained(script, steps), columns)
  const ofNumbers = numbers.names.length > 0 ? numberSteps(script, options, keepsMissing) : []
  // Categories come first, so that their places are known.
  const others = [
    ...(categories.names.length > 0
      ? [
          part(
            'categories',
            categorySteps(script, options, isNative || options.encode === 'ordinal', keepsMissing),
            categories.code,
          ),
        ]
      : []),
    ...texts.map((recipe, index) =>
      part(`text${index + 1}`, textSteps(script, recipe, options, takesSparse), text(recipe.column)),
    ),
    ...(options.addIndicator && gappy.length > 0
      ? [part('gaps', [applying(script, 'pd.isna')], literal(gappy))]
      : []),
  ]
  const columns = numbers.names.length > 0 ? [...others, part('numbers', ofNumbers, numbers.code)] : others
  const preparing =
    others.length === 0
      ? chained(script, ofNumbers)
      : call(script.use('sklearn.compose', 'ColumnTransformer'), [list(columns)], {
          sparse_threshold: texts.length > 0 && !takesSparse ? '0' : undefined,
        })
  const places =
    isNative && !estimator.takesCategories ? literal(categories.names.map((_, place) => place)) : undefined
  return pipelineOf(
    script,
    features,
    preparing,
    estimatorCode(script, declaration, params, { categorical_features: places }),
  )
}

export function pipelineOf(script: Script, { hasDates }: Features, preparing: Code, estimator: Code): Code {
  const steps = [
    ...(hasDates ? [tuple('"dates"', applying(script, script.helper('dates_as_numbers')))] : []),
    ...(preparing === '"passthrough"' ? [] : [tuple('"prepare"', preparing)]),
    tuple('"model"', estimator),
  ]
  return { open: `${script.use('sklearn.pipeline', 'Pipeline')}([`, items: steps, close: '])' }
}
