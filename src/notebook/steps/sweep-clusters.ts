// Refits a clusterer for each number of clusters in a range.
import { CoppiceError } from '../../core/errors.ts'
import type { JsonObject } from '../../core/json.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, formatNumber, listWords, plural } from '../../core/words.ts'
import { Workspace } from '../../compute/workspace.ts'
import { fit } from '../../ml/fit.ts'
import { measureSeparation, partitionOf } from '../../ml/metrics/separation.ts'
import type { Model } from '../../ml/model.ts'
import { featuresFor } from '../../ml/prepare/features-for.ts'
import type { AlgorithmName } from '../../ml/registry.ts'
import type { RunStep, StepResult } from '../step.ts'
import type { chooseKParams } from './choose-k.ts'
import { refitBackend } from './refit-backend.ts'

/** Each score's name and which way is better, with the one that decides first. Inertia only falls, and decides nothing. */
const SCORES = [
  ['bic', 'BIC', -1],
  ['silhouette', 'silhouette', 1],
  ['inertia', 'inertia', 0],
  ['daviesBouldin', 'Davies–Bouldin', -1],
  ['calinskiHarabasz', 'Calinski–Harabasz', 1],
] as const

type Trial = { k: number } & Partial<Record<(typeof SCORES)[number][0], number>>

export interface SweptScore {
  readonly label: string
  /** 1 if higher is better, −1 if lower is, and 0 if neither. */
  readonly direction: number
  readonly x: readonly number[]
  readonly y: readonly number[]
  readonly best?: number
}

export interface Sweep {
  readonly scores: readonly SweptScore[]
  readonly range: readonly [number, number]
  /** The parameter that was varied, and its value in the model's own cell. */
  readonly setting: string
  readonly current: number
  /** What else had to change for it to take effect. */
  readonly release: JsonObject
  readonly best?: number
}

function settingOf({ algorithm, params, data }: Model): string {
  const setting = ['nClusters', 'nComponents'].find((name) => name in params)
  if (data.task === 'clustering' && setting) return setting
  throw new CoppiceError(
    'invalid-input',
    `Choose k needs a model that is told how many clusters to find, such as KMeans or GaussianMixture; got ${algorithm}.`,
  )
}

function sweptScores(trials: readonly Trial[]): SweptScore[] {
  return SCORES.flatMap(([key, label, direction]) => {
    const scored = trials.filter((trial) => trial[key] !== undefined)
    if (scored.length === 0) return []
    const [x, y] = [scored.map(({ k }) => k), scored.map((trial) => trial[key]!)]
    const merits = y.map((value) => direction * value)
    return [
      { label, direction, x, y, best: direction === 0 ? undefined : x[merits.indexOf(Math.max(...merits))] },
    ]
  })
}

function resultOf(
  trials: readonly Trial[],
  about: Omit<Sweep, 'scores' | 'best'>,
  warnings: Warning[],
): StepResult<Sweep> {
  const scores = sweptScores(trials)
  const judge = scores.find(({ best }) => best !== undefined)
  const best = judge?.best
  const headline = judge
    ? `The best ${judge.label}, ${formatNumber(judge.y[judge.x.indexOf(best!)])}, is with ${plural(best!, 'cluster')}`
    : 'No score favours any number of clusters'
  return {
    outputs: {},
    summary: { best: best ?? null, trials: [...trials] },
    headline,
    warnings,
    detail: { ...about, scores, best },
  }
}

function reviewed(doubts: ReadonlyMap<string, number[]>, sampled: number | undefined): Warning[] {
  const problems = {
    'fewer-clusters': 'fewer clusters were found than asked for',
    'not-converged': 'the rounds ran out',
    'loose-links': 'the links are too loose',
  }
  const warnings = Object.entries(problems).flatMap(([code, problem]) => {
    const counts = doubts.get(code)?.map(String)
    return counts ? [{ code, message: `With k = ${listWords(counts, 'and', 6)}, ${problem}.` }] : []
  })
  if (sampled === undefined) return warnings
  return [
    ...warnings,
    {
      code: 'sampled',
      message: `Each silhouette is the mean over ${formatCount(sampled)} evenly spaced rows.`,
    },
  ]
}

export const run: RunStep<typeof chooseKParams> = async ({
  params,
  inputs,
  seed,
  backend,
  threads,
  signal,
  report,
}) => {
  const { model, table, options } = inputs.model()
  const setting = settingOf(model)
  const [first, last] = [params.minClusters, Math.min(params.maxClusters, table.rowCount)]
  if (first > last) {
    throw new CoppiceError(
      'invalid-parameter',
      `ChooseK: minClusters must be at most maxClusters, ${params.maxClusters}, and the ${plural(table.rowCount, 'row')}; got ${first}.`,
    )
  }
  // Centres that were placed by hand, or a cut at a height, stand for one number of clusters.
  const release: JsonObject = {
    ...(model.params.init === 'manual' && { init: 'k-means++' }),
    ...('distanceThreshold' in model.params && { distanceThreshold: null }),
  }
  const about = { range: [first, last] as const, setting, current: Number(model.params[setting]), release }
  return Workspace.within({ signal, threads }, async (space) => {
    const features = await featuresFor(table, model, space)
    const trials: Trial[] = []
    const doubts = new Map<string, number[]>()
    let sampled: number | undefined
    for (let k = first; k <= last; k++) {
      const interim = trials.length > 0 ? resultOf(trials, about, []) : undefined
      await report({ progress: (k - first) / (last - first + 1), label: `k = ${k}`, interim })
      const changed = { ...model.params, ...release, [setting]: k }
      const refitted = await fit(model.algorithm as AlgorithmName, table, {
        target: options?.target,
        features: options?.features,
        prepare: options?.prepare,
        params: changed,
        seed,
        backend: refitBackend(backend),
        threads,
        signal,
      })
      for (const { code } of refitted.warnings) doubts.set(code, [...(doubts.get(code) ?? []), k])
      const partition = partitionOf(Int32Array.from(refitted.output!.values('cluster') as Float64Array))
      const separation = await measureSeparation(space, features, partition, last - first + 1)
      if (separation && separation.silhouettes.rows.length < partition.members.length)
        sampled = separation.silhouettes.rows.length
      const own = Object.entries(refitted.attributes).filter(([name]) => name === 'inertia' || name === 'bic')
      trials.push({ k, ...Object.fromEntries(own), ...separation?.scores })
    }
    return resultOf(trials, about, reviewed(doubts, sampled))
  })
}
