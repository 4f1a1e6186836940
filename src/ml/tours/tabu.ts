// Tabu search (F. Glover, 1989): always the best 2-opt move, even for the worse, unless it brings back a leg just cut.
import { tourLength } from './atlas.ts'
import { DIRECTIONS, Loop, swapStretches } from './loop.ts'
import type { Direction } from './loop.ts'
import { sharedLegs } from './method.ts'
import type { Round, Search } from './method.ts'

/** Every move that gains is weighed, and of the others those to this many near places. */
const CHOICES = 8
/** After this many moves without a record, the search goes back to its best tour and jolts it. */
const PATIENCE = 30
const LONGEST_JOLT = 50

type Move = readonly [place: number, other: number, direction: Direction]

export async function* tabuSearch({
  atlas,
  settings,
  random,
  pacer,
}: Search): AsyncGenerator<Round, never, void> {
  const { size, distances, nearest, tolerance } = atlas
  const bannedUntil = distances.map(() => new Int32Array(size))
  let loop = new Loop(random.permutation(size))
  let length = tourLength(atlas, loop.order)
  let best = { order: loop.order.slice(), length }

  function bestMove(round: number): Move | undefined {
    let chosen: Move | undefined
    let least = Infinity
    for (let place = 0; place < size; place++) {
      const away = distances[place]
      for (const direction of DIRECTIONS) {
        const next = loop.beside(place, direction)
        for (let rank = 0; rank < size - 1; rank++) {
          const other = nearest[place][rank]
          if (rank >= CHOICES && away[other] >= away[next]) break
          const beyond = loop.beside(other, direction)
          const change = away[other] + distances[next][beyond] - away[next] - distances[other][beyond]
          if (change >= least || other === next || beyond === place) continue
          const isBanned = bannedUntil[place][other] > round || bannedUntil[next][beyond] > round
          // A ban gives way to a record.
          if (isBanned && length + change >= best.length - tolerance) continue
          least = change
          chosen = [place, other, direction]
        }
      }
    }
    return chosen
  }

  function make([place, other, direction]: Move, round: number): void {
    // A ban of varying length keeps the search out of cycles.
    const until = round + 1 + Math.round(settings.tenure * (0.5 + random.uniform()))
    for (const from of [place, other]) {
      const to = loop.beside(from, direction)
      bannedUntil[from][to] = bannedUntil[to][from] = until
    }
    loop.join(place, other, direction)
  }

  for (let round = 1, stale = 0; ; round++) {
    yield { best, usual: length, legs: () => sharedLegs([loop]) }
    const move = ++stale > PATIENCE ? undefined : bestMove(round)
    if (move) make(move, round)
    else {
      const order = best.order.slice()
      swapStretches(order, random, LONGEST_JOLT)
      ;[loop, stale] = [new Loop(order), 0]
    }
    length = tourLength(atlas, loop.order)
    if (length < best.length - tolerance) [best, stale] = [{ order: loop.order.slice(), length }, 0]
    await pacer.checkpoint()
  }
}
