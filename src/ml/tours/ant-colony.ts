// The MAX-MIN ant system (T. Stützle and H. Hoos, 2000). Scent is kept as a share of its upper bound.
import type { Random } from '../../core/random.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Atlas } from './atlas.ts'
import { admit, byLength, forEachLeg, meanLength } from './method.ts'
import type { Candidate, Leg, Round, Search } from './method.ts'

/** An ant draws lots among this many near places, and looks further only once it has seen them all. */
const CHOICES = 16
/** In these rounds the best tour so far lays the scent, and in the others the round's own best. */
const BEST_LAYS_EVERY = 5
/** A colony that has found nothing for this many half-lives of its scent starts afresh. */
const STALE_HALF_LIVES = 8

type Appeal = (from: number, to: number) => number

function walk({ size, nearest }: Atlas, appeal: Appeal, random: Random): Int32Array {
  const order = new Int32Array(size)
  const isSeen = new Uint8Array(size)
  const choices = Math.min(CHOICES, size - 1)
  const totals = new Float64Array(choices)
  order[0] = random.below(size)
  for (let stop = 1; stop < size; stop++) {
    const here = order[stop - 1]
    const near = nearest[here]
    isSeen[here] = 1
    let total = 0
    for (let rank = 0; rank < choices; rank++)
      totals[rank] = total += isSeen[near[rank]] ? 0 : appeal(here, near[rank])
    if (total > 0) {
      const lot = random.uniform() * total
      let rank = 0
      while (totals[rank] <= lot && totals[rank] < total) rank++
      order[stop] = near[rank]
      continue
    }
    for (let other = 0, most = -1; other < size; other++) {
      if (isSeen[other] || appeal(here, other) <= most) continue
      most = appeal(here, other)
      order[stop] = other
    }
  }
  return order
}

async function nearnessOf({ atlas: { distances, tolerance }, settings, pacer }: Search) {
  const { pow } = await loadMaths()
  const nearness: Float64Array[] = []
  for (const away of distances) {
    // At most 1 whatever the unit, even where two places are the same spot on the globe.
    nearness.push(
      away.map((distance) => (distance > tolerance ? pow(tolerance / distance, settings.greed) : 1)),
    )
    await pacer.checkpoint()
  }
  return nearness
}

export async function* antColony(search: Search): AsyncGenerator<Round, never, void> {
  const { atlas, settings, random } = search
  const { size, tolerance } = atlas
  const { population, evaporation } = settings
  const nearness = await nearnessOf(search)
  const scent = nearness.map(() => new Float64Array(size).fill(1))
  const faintest = 1 / (2 * size)
  const appeal: Appeal = (from, to) => scent[from][to] * nearness[from][to]

  function lay({ order }: Candidate): void {
    for (const trails of scent) {
      for (let to = 0; to < size; to++) trails[to] = Math.max(trails[to] * (1 - evaporation), faintest)
    }
    forEachLeg(order, (from, to) => {
      scent[from][to] = scent[to][from] = Math.min(scent[from][to] + evaporation, 1)
    })
  }
  function legs(): Leg[] {
    // No ant stays where it is, so this is the scent of a leg that none has marked.
    const unmarked = scent[0][0]
    const marked: Leg[] = []
    scent.forEach((trails, from) => {
      for (let to = 0; to < from; to++)
        if (trails[to] > unmarked) marked.push([from, to, trails[to] - unmarked])
    })
    return marked
  }

  let best: Candidate | undefined
  for (let round = 1, stale = 0; ; round++) {
    const ants: Candidate[] = []
    while (ants.length < population) ants.push(await admit(search, walk(atlas, appeal, random)))
    const [leader] = ants.sort(byLength)
    if (!best || leader.length < best.length - tolerance) [best, stale] = [leader, 0]
    if (++stale * evaporation > STALE_HALF_LIVES * Math.LN2) {
      for (const trails of scent) trails.fill(1)
      stale = 0
    }
    lay(round % BEST_LAYS_EVERY === 0 ? best : leader)
    yield { best, usual: meanLength(ants), legs }
  }
}
