// The models worth a first try on a table. These are editorial choices, so unlike the rest they name algorithms.
import { labelFor } from '../../core/comparing-terms.ts'
import type { FamilyName } from '../../core/comparing-terms.ts'
import type { JsonObject } from '../../core/json.ts'
import type { Table } from '../../table/table.ts'
import { pixelColumns } from '../../table/pixels.ts'
import type { Declaration } from '../algorithm.ts'
import { registry } from '../registry.ts'
import type { AlgorithmName } from '../registry.ts'
import type { Contender } from './leaderboard.ts'
import type { Problem } from './problem.ts'
import { spreadOf } from './scoring.ts'

interface Family {
  readonly algorithms: readonly [forClasses: AlgorithmName, forAmounts: AlgorithmName]
  /** Beyond this it is too slow to be a first try. */
  readonly mostRows?: number
  /** The usual settings, and then others to try. `unit` is about the standard deviation of a target of amounts. */
  readonly settings: (hasClasses: boolean, unit: number) => readonly Partial<JsonObject>[]
}

/** The quickest first, so that a short budget still gets several. */
export const families: Readonly<Record<FamilyName, Family>> = {
  linear: {
    algorithms: ['LogisticRegression', 'Ridge'],
    settings: (hasClasses) =>
      hasClasses ? [{ maxIter: 1000 }, { maxIter: 1000, C: 0.05 }] : [{}, { alpha: 100 }],
  },
  tree: {
    algorithms: ['DecisionTreeClassifier', 'DecisionTreeRegressor'],
    settings: () => [{ maxDepth: 6 }, { minSamplesLeaf: 5 }],
  },
  boosting: {
    algorithms: ['HistGradientBoostingClassifier', 'HistGradientBoostingRegressor'],
    settings: () => [{}, { maxIter: 300, learningRate: 0.05, maxLeafNodes: 8 }],
  },
  forest: {
    algorithms: ['RandomForestClassifier', 'RandomForestRegressor'],
    settings: () => [{}, { minSamplesLeaf: 5 }],
  },
  neighbours: {
    algorithms: ['KNeighborsClassifier', 'KNeighborsRegressor'],
    mostRows: 100_000,
    settings: () => [{}, { nNeighbors: 15, weights: 'distance' }],
  },
  extraTrees: { algorithms: ['ExtraTreesClassifier', 'ExtraTreesRegressor'], settings: () => [{}] },
  svm: {
    algorithms: ['SVC', 'SVR'],
    mostRows: 20_000,
    settings: (hasClasses, unit) =>
      hasClasses
        ? [{}, { C: 10 }]
        : [1, 10].map((times) => ({ C: round(times * unit), epsilon: round(unit / 10) })),
  },
  network: {
    algorithms: ['MLPClassifier', 'MLPRegressor'],
    settings: () => [{ hiddenLayerSizes: [64], learningRateInit: 0.005 }],
  },
}

const round = (value: number) => Number(value.toPrecision(1))

export const declarationOf = (name: AlgorithmName): Declaration => registry[name].declaration

export type Setting = Pick<Problem, 'table' | 'task' | 'target' | 'features'>

function unitOf(table: Table, target: string): number {
  const { std } = spreadOf(Array.from(table.values(target), Number))
  return Math.min(Math.max(std || 1, 1e-6), 1e8)
}

/** A family's usual recipe, and then its others. */
export function recipesOf(family: FamilyName, { table, task, target, features }: Setting): Contender[] {
  const { algorithms, settings } = families[family]
  const hasClasses = task === 'classification'
  const declaration = declarationOf(algorithms[hasClasses ? 0 : 1])
  // Standardising would blow up the pixels that are nearly always blank.
  const scale = pixelColumns(features.map((name) => table.column(name))) ? 'maxabs' : 'standard'
  const all = settings(hasClasses, hasClasses ? 1 : unitOf(table, target))
  return all.map((params) => ({
    // A tree cut short is not the usual one, so its depth is named.
    label: labelFor(declaration, params, family === 'tree' ? {} : all[0]),
    algorithm: declaration.name,
    params,
    prepare: declaration.wantsScaling ? { scale } : {},
  }))
}

/** Every family that suits, and then their other settings. */
export function candidatesFor(problem: Problem): Contender[] {
  const { table, weight, scoring } = problem
  const recipes = (Object.entries(families) as [FamilyName, Family][])
    .filter(
      ([name, { mostRows = Infinity }]) =>
        table.rowCount <= mostRows && !(name === 'svm' && scoring === 'logLoss'),
    )
    .map(([name]) => recipesOf(name, problem))
    .filter(
      ([{ algorithm }]) => weight === undefined || declarationOf(algorithm as AlgorithmName).takesWeights,
    )
  return [...recipes.map(([usual]) => usual), ...recipes.flatMap((all) => all.slice(1))]
}
