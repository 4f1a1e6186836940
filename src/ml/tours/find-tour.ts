// A short round trip through a table's rows: the travelling salesman's problem.
import { checkKeys, checkParams } from '../../core/check-params.ts'
import { Pacer } from '../../core/pacer.ts'
import { Random } from '../../core/random.ts'
import type { Warning } from '../../core/warnings.ts'
import type { Table } from '../../table/table.ts'
import { runSchema } from '../fit-options.ts'
import { planePoints, scaleWarnings } from '../plane/points.ts'
import { antColony } from './ant-colony.ts'
import { atlasOf, nearestFirstTour, tourLength } from './atlas.ts'
import { genetic } from './genetic.ts'
import { untangle } from './loop.ts'
import { lowerBound } from './lower-bound.ts'
import type { Method, Round } from './method.ts'
import { roundLimit, tourSchema } from './options.ts'
import type { TourSettings } from './options.ts'
import { tabuSearch } from './tabu.ts'

const METHODS: Record<TourSettings['method'], Method> = { antColony, tabu: tabuSearch, genetic }

export interface TourOptions extends Partial<TourSettings> {
  readonly seed?: number
  readonly signal?: AbortSignal
}

export interface Tour {
  /** Counted from 0, in the order of their visits. The tour ends where it began. */
  readonly rows: number[]
  /** How far each is from the one before. The first's is the way home. */
  readonly legs: number[]
  readonly length: number
  /** No tour is shorter than this. */
  readonly lowerBound: number
  /** Whether the length has met that bound. A tour may be the shortest without it. */
  readonly isProvedShortest: boolean
  /** The length of always going on to the nearest row not yet seen. */
  readonly baseline: number
  readonly rounds: number
  readonly warnings: readonly Warning[]
}

export interface TourRound extends Round {
  /** Counted from 1. */
  readonly number: number
}

/** From the first place, towards the earlier of its neighbours, so that one loop is always told in one way. */
function fromFirstPlace(order: Int32Array): number[] {
  const start = order.indexOf(0)
  const rest = [...order.subarray(start + 1), ...order.subarray(0, start)]
  return [0, ...(rest[0] < rest.at(-1)! ? rest : rest.reverse())]
}

function poorTour({ method, polish }: TourSettings): Warning {
  const canPolish = method !== 'tabu' && !polish
  return {
    code: 'poor-tour',
    message: 'This tour is longer than that of always going to the nearest stop. It needs more rounds.',
    ...(canPolish && { remedy: { label: 'Untangle each tour', params: { polish: true } } }),
  }
}

export async function planTour(table: Table, settings: TourSettings, seed: number, pacer: Pacer) {
  const points = planePoints('A tour', table, settings)
  const atlas = await atlasOf(points, settings.distance, pacer)
  const plain = nearestFirstTour(atlas)
  const baseline = tourLength(atlas, plain)
  untangle(atlas, plain)
  const bound = await lowerBound(atlas, tourLength(atlas, plain), pacer)
  const limit = roundLimit(settings, atlas.size)
  const meetsBound = ({ best }: Round) => best.length <= bound + atlas.tolerance

  async function* rounds(): AsyncGenerator<TourRound, void, void> {
    let number = 0
    for await (const round of METHODS[settings.method]({
      atlas,
      settings,
      random: new Random(seed),
      pacer,
    })) {
      yield { ...round, number: ++number }
      if (number === limit || meetsBound(round)) return
    }
  }

  function tourAt(round: TourRound): Tour {
    const places = fromFirstPlace(round.best.order)
    const legTo = (stop: number) => atlas.distances[places.at(stop - 1)!][places[stop]]
    return {
      rows: places.flatMap((place) => atlas.rowsAt[place]),
      legs: places.flatMap((place, stop) => atlas.rowsAt[place].map((_, at) => (at === 0 ? legTo(stop) : 0))),
      length: round.best.length,
      lowerBound: Math.min(bound, round.best.length),
      isProvedShortest: meetsBound(round),
      baseline,
      rounds: round.number,
      warnings: [
        ...points.warnings,
        ...(settings.distance === 'plane' ? scaleWarnings(points) : []),
        ...(round.number === limit && round.best.length > baseline + atlas.tolerance
          ? [poorTour(settings)]
          : []),
      ],
    }
  }
  return { points, atlas, limit, rounds, tourAt }
}

export async function findTour(table: Table, options: TourOptions = {}): Promise<Tour> {
  const schema = { ...tourSchema, seed: runSchema.seed }
  checkKeys('findTour', options, ['signal', ...Object.keys(schema)])
  const { signal, ...given } = options
  const { seed, ...settings } = checkParams('findTour', schema, given)
  const { rounds, tourAt } = await planTour(table, settings, seed, new Pacer(signal))
  let last: TourRound | undefined
  for await (const round of rounds()) last = round
  return tourAt(last!)
}
