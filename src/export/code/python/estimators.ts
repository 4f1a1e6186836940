// From an algorithm to scikit-learn's estimator of the same name, and from its settings to that one's. The catalogue
// is written by scripts/sklearn-catalogue.py, so an algorithm that keeps scikit-learn's names needs no code here.
import { ownValue } from '../../../core/json.ts'
import type { Json, JsonObject } from '../../../core/json.ts'
import { matters } from '../../../core/params.ts'
import { quote } from '../../../core/words.ts'
import type { Declaration } from '../../../ml/algorithm.ts'
import type { Code } from '../layout.ts'
import { NoEquivalent } from './script.ts'
import type { Script } from './script.ts'
import catalogue from './sklearn-catalogue.json' with { type: 'json' }
import { call, list, literal, tuple } from './syntax.ts'
import type { Keywords } from './syntax.ts'

export interface Estimator {
  readonly module: string
  readonly defaults: JsonObject
  /** For each setting, the words that it accepts. */
  readonly words: Readonly<Record<string, readonly string[]>>
  readonly takesMissing: boolean
  /** Whether every feature is a category, as a code. */
  readonly takesCategories: boolean
  readonly methods: readonly string[]
}

/** Settings that change only what a cell shows. */
const FOR_PICTURES = ['pathLength']

export function estimatorOf(name: string): Estimator {
  const found = ownValue(catalogue as unknown as Record<string, Estimator>, name)
  if (!found) throw new NoEquivalent(`scikit-learn has no ${name}.`)
  return found
}

export function construct(
  script: Script,
  name: string,
  keywords: Keywords = {},
  given: readonly Code[] = [],
): Code {
  return call(script.use(estimatorOf(name).module, name), given, keywords)
}

/** `maxDepth` is `max_depth`, and `alpha1` is `alpha_1`. */
export function keywordOf({ name }: Declaration, param: string): string | undefined {
  const { defaults } = estimatorOf(name)
  return Object.keys(defaults).find((key) => key.replaceAll('_', '').toLowerCase() === param.toLowerCase())
}

/** Nothing, if scikit-learn does not take the value. */
function valueOf(declaration: Declaration, param: string, value: Json): Code | undefined {
  const keyword = keywordOf(declaration, param)
  if (keyword === undefined) return undefined
  const { defaults, words } = estimatorOf(declaration.name)
  const usual = defaults[keyword]
  if (value === null && usual === 'nan') return 'np.nan'
  if (param === 'C' && value === null) return 'np.inf'
  if (Array.isArray(value) && value.length === 0 && usual === null) return 'None'
  if (Array.isArray(value)) return Array.isArray(usual) ? tuple(...value.map(literal)) : literal(value)
  if (typeof value === 'string' && !ownValue(words, keyword)?.includes(value))
    return value === 'none' ? 'None' : undefined
  if (typeof value === 'object' && value !== null) return undefined
  // To scikit-learn, 1 is a count and 1.0 a share.
  const isWholeReal =
    declaration.params[param].kind === 'real' && Number.isSafeInteger(value) && typeof usual === 'number'
  return isWholeReal ? `${JSON.stringify(value)}.0` : literal(value)
}

/** Nothing, if scikit-learn lacks the setting or one of the values. */
export function valuesOf(declaration: Declaration, param: string, values: readonly Json[]): Code | undefined {
  const codes = values.map((value) => valueOf(declaration, param, value))
  return codes.every((code) => code !== undefined) ? list(codes) : undefined
}

/** Where scikit-learn says the same thing in another way: the settings that are covered, and its keywords for them. */
const respellings: Record<string, (params: JsonObject, script: Script) => [covered: string[], Keywords]> = {
  LogisticRegression: ({ l1Ratio }) => [[], { solver: l1Ratio === 0 ? undefined : '"saga"' }],
  LinearDiscriminantAnalysis: ({ shrinkage }) => [[], { solver: shrinkage === null ? undefined : '"eigen"' }],
  OrdinalEncoder: ({ handleUnknown, unknownValue }) => [
    [],
    handleUnknown === 'error' || unknownValue !== null ? {} : { unknown_value: 'np.nan' },
  ],
  AdaBoostClassifier: ({ maxDepth, minSamplesLeaf }, script) => [
    ['maxDepth', 'minSamplesLeaf'],
    {
      estimator: construct(script, 'DecisionTreeClassifier', {
        max_depth: literal(maxDepth),
        min_samples_leaf: literal(minSamplesLeaf),
      }),
    },
  ],
}

const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b)

export function estimatorCode(
  script: Script,
  declaration: Declaration,
  params: JsonObject,
  more: Keywords = {},
): Code {
  const { name, params: schema } = declaration
  const { defaults } = estimatorOf(name)
  const [covered, respelt] = ownValue(respellings, name)?.(params, script) ?? [[], {}]
  const keywords: Record<string, Code | undefined> = {}
  for (const [param, value] of Object.entries(params)) {
    if (!matters(param, schema, params) || [...covered, ...FOR_PICTURES].includes(param)) continue
    const [keyword, code] = [keywordOf(declaration, param), valueOf(declaration, param, value)]
    const isUsual = isSame(value, schema[param].default)
    if (keyword === undefined || code === undefined) {
      if (!isUsual)
        script.differ(`${name} in scikit-learn has no ${param} of ${quote(value)}, so that is left out.`)
    } else if (
      defaults[keyword] === 'deprecated'
        ? !isUsual
        : !isSame(value, defaults[keyword]) && code !== literal(defaults[keyword])
    ) {
      keywords[keyword] = code
    }
  }
  const ifTaken = (keyword: string, code: string) =>
    Object.hasOwn(defaults, keyword) ? { [keyword]: code } : {}
  return construct(script, name, {
    ...keywords,
    ...respelt,
    ...more,
    ...ifTaken('sparse_output', 'False'),
    ...(Object.hasOwn(defaults, 'n_estimators') && ifTaken('n_jobs', '-1')),
    ...ifTaken('random_state', script.seed),
  })
}
