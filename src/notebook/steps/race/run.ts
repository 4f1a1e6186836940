import { optimiserTerms } from '../../../core/optimiser-terms.ts'
import { Random } from '../../../core/random.ts'
import type { Warning } from '../../../core/warnings.ts'
import { formatNumber, listWords } from '../../../core/words.ts'
import { loadMaths } from '../../../compute/scalar-maths.ts'
import { Workspace } from '../../../compute/workspace.ts'
import { methodSchema } from '../../../ml/optimise/options.ts'
import { tableFrom } from '../../../table/table-from.ts'
import type { PictureBase } from '../../pictures/shapes.ts'
import type { StepContext, StepResult } from '../../step.ts'
import { courseFor, terrainOf } from './course.ts'
import type { Terrain } from './course.ts'
import type { RaceParams, raceSchema } from './declaration.ts'
import { landscapeFor } from './landscapes.ts'
import type { Region } from './landscapes.ts'
import { lineLandscape } from './line.ts'
import { fieldFor, runOne } from './runners.ts'
import type { Runner } from './runners.ts'
import { headlineOf, judge, ranked } from './standings.ts'
import type { Standing, Standings } from './standings.ts'

export interface RacePicture extends PictureBase, Standings {
  readonly kind: 'race'
  readonly variables: readonly string[]
  readonly about?: string
  readonly region: Region
  readonly terrain: Terrain
  /** Names the race. It stays the same while a slider moves. */
  readonly story: string
}

const BY_RATE = new Set(['gradientDescent', 'momentum', 'adam'])

function divergenceOf(runners: readonly Standing[], { learningRate }: RaceParams): Warning[] {
  const lost = runners.filter(({ outcome }) => outcome === 'diverged')
  if (lost.length === 0) return []
  const opening = `${listWords(lost.map(({ label }) => label))} diverged`
  if (learningRate === 'auto' || !lost.every(({ method }) => BY_RATE.has(method))) {
    const message = `${opening}: the function may fall for ever, or be undefined, in that direction. A constraint can fence it in.`
    return [{ code: 'diverged', message }]
  }
  const message = `${opening}: a learning rate of ${formatNumber(learningRate)} may be too high here.`
  return [
    { code: 'diverged', message, remedy: { label: 'Use automatic rates', params: { learningRate: 'auto' } } },
  ]
}

/** A search cannot leave the map, so its best may only be the best in view. */
function edgeWarning({ runners, isKnown }: Standings, [left, right, bottom, top]: Region): Warning[] {
  const isAtEnd = (place: number, low: number, high: number) =>
    Math.min(place - low, high - place) < 1e-5 * (high - low)
  const isPenned = ({ method, outcome, x, y }: Standing) =>
    optimiserTerms[method].searches &&
    outcome === 'arrived' &&
    (isAtEnd(x.at(-1)!, left, right) || isAtEnd(y.at(-1)!, bottom, top))
  if (isKnown || !runners.some(isPenned)) return []
  const message =
    'The lowest point found is on the edge of the map. Widen the region to see if it falls further.'
  return [{ code: 'at-the-edge', message }]
}

function valleyWarning({ runners }: Standings, { standardise }: RaceParams): Warning[] {
  const slow = runners.filter(({ method, outcome }) => BY_RATE.has(method) && outcome === 'out of steps')
  if (standardise || slow.length === 0) return []
  const message = `${listWords(slow.map(({ label }) => label))} ran out of steps. Columns in their own units make a narrow valley, which is slow going.`
  return [
    {
      code: 'unscaled',
      message,
      remedy: { label: 'Standardise the columns', params: { standardise: true } },
    },
  ]
}

function rowOf(
  { method, outcome, finish, evaluations, values, x, y }: Standing,
  [across, up]: readonly string[],
) {
  return {
    method,
    outcome,
    steps: finish,
    evaluations: evaluations[finish],
    value: values.at(-1)!,
    [across]: x.at(-1)!,
    [up]: y.at(-1)!,
  }
}

function pathsOf(runners: readonly Runner[], [across, up]: readonly string[]) {
  return tableFrom({
    method: runners.flatMap(({ method, x }) => x.map(() => method)),
    step: runners.flatMap(({ x }) => [...x.keys()]),
    evaluations: runners.flatMap(({ evaluations }) => evaluations),
    value: runners.flatMap(({ values }) => values),
    [across]: runners.flatMap(({ x }) => x),
    [up]: runners.flatMap(({ y }) => y),
  })
}

export async function runRace(context: StepContext<typeof raceSchema>): Promise<StepResult<RacePicture>> {
  const { cell, inputs, params, seed, signal, report } = context
  const maths = await loadMaths()
  const hasTable = cell.inputs?.table !== undefined
  const landscape = hasTable
    ? lineLandscape(inputs.table(), params)
    : landscapeFor(params.landscape, params.formula)
  const course = courseFor(landscape, params, maths)
  const { variables, region, problem } = course
  const { field, warnings } = fieldFor(params.methods, course)
  return Workspace.within({ signal }, async (space) => {
    const terrain = await terrainOf(course, space.pacer)
    // On ground that is gentle everywhere, the usual tolerance would stop them at the start.
    const gentleness = Math.min(terrain.relief / (region[1] - region[0]), 1)
    const runners: Runner[] = []
    for (const method of field) {
      const { label, searches } = optimiserTerms[method]
      await report({ progress: runners.length / field.length, label })
      const tol = Number(methodSchema.tol.default) * (searches ? 0.01 : gentleness)
      runners.push(await runOne(method, course, { ...params, tol, space, maths, random: new Random(seed) }))
    }
    const standings = judge(runners, course, terrain.relief)
    const rows = ranked(standings.runners).map((runner) => rowOf(runner, variables))
    const headline = headlineOf(standings)
    const story = JSON.stringify([landscape.formula, params.constraints, [...problem.start], params.methods])
    return {
      outputs: { standings: tableFrom(rows), paths: pathsOf(runners, variables) },
      summary: { lowest: Number.isNaN(standings.lowest) ? null : standings.lowest, standings: rows },
      headline,
      warnings: [
        ...(landscape.warnings ?? []),
        ...warnings,
        ...(hasTable ? valleyWarning(standings, params) : []),
        ...divergenceOf(standings.runners, params),
        ...edgeWarning(standings, region),
      ],
      detail: {
        ...standings,
        kind: 'race',
        finding: `${headline}.`,
        variables,
        about: landscape.about,
        region,
        terrain,
        story,
      },
    }
  })
}
