// What the three ways of searching for a tour have in common.
import type { Pacer } from '../../core/pacer.ts'
import type { Random } from '../../core/random.ts'
import { tourLength } from './atlas.ts'
import type { Atlas } from './atlas.ts'
import { untangle } from './loop.ts'
import type { TourSettings } from './options.ts'

export interface Search {
  readonly atlas: Atlas
  readonly settings: TourSettings
  readonly random: Random
  readonly pacer: Pacer
}

export interface Candidate {
  readonly order: Int32Array
  readonly length: number
}

export type Leg = readonly [from: number, to: number, strength: number]

export interface Round {
  /** The shortest so far. */
  readonly best: Candidate
  /** The mean length of the tours that the method has in hand. */
  readonly usual: number
  /** The legs that the method has in mind, each with a strength up to 1. Call it before the next round. */
  readonly legs: () => Leg[]
}

/** It goes on for as long as it is asked. */
export type Method = (search: Search) => AsyncGenerator<Round, never, void>

/** Takes a new tour into the search, untangled if the settings ask for that. */
export async function admit({ atlas, settings, pacer }: Search, order: Int32Array): Promise<Candidate> {
  if (settings.polish) untangle(atlas, order)
  await pacer.checkpoint()
  return { order, length: tourLength(atlas, order) }
}

export const byLength = (a: Candidate, b: Candidate): number => a.length - b.length

export function meanLength(tours: readonly Candidate[]): number {
  return tours.reduce((sum, { length }) => sum + length, 0) / tours.length
}

export function forEachLeg(order: Int32Array, visit: (from: number, to: number) => void): void {
  order.forEach((place, stop) => visit(order.at(stop - 1)!, place))
}

/** Every leg of some tours, as strong as the share of them that take it. */
export function sharedLegs(tours: readonly Pick<Candidate, 'order'>[]): Leg[] {
  const size = tours[0].order.length
  const counts = new Map<number, number>()
  for (const { order } of tours) {
    forEachLeg(order, (from, to) => {
      const key = Math.min(from, to) * size + Math.max(from, to)
      counts.set(key, (counts.get(key) ?? 0) + 1)
    })
  }
  return Array.from(counts, ([key, count]) => [Math.floor(key / size), key % size, count / tours.length])
}
