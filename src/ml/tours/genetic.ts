// A genetic algorithm with order crossover (L. Davis, 1985). Parents and children compete for the places in a generation.
import type { Random } from '../../core/random.ts'
import { swapStretches } from './loop.ts'
import { admit, byLength, meanLength, sharedLegs } from './method.ts'
import type { Candidate, Round, Search } from './method.ts'

function stretchOf(order: Int32Array, random: Random): Int32Array {
  const [one, other] = [random.below(order.length), random.below(order.length)]
  return order.subarray(Math.min(one, other), Math.max(one, other) + 1)
}

/** A stretch of the mother, and from its end on, the other places in the father's order. */
export function cross(mother: Int32Array, father: Int32Array, random: Random): Int32Array {
  const size = mother.length
  const stretch = stretchOf(mother, random)
  const child = new Int32Array(size)
  const isTaken = new Uint8Array(size)
  child.set(stretch)
  for (const place of stretch) isTaken[place] = 1
  const start = father.indexOf(stretch.at(-1)!)
  for (let stop = start, filled = stretch.length; filled < size; stop++) {
    if (!isTaken[father[stop % size]]) child[filled++] = father[stop % size]
  }
  return child
}

function mutate(order: Int32Array, random: Random): void {
  if (random.below(2) === 0) stretchOf(order, random).reverse()
  else swapStretches(order, random)
}

export async function* genetic(search: Search): AsyncGenerator<Round, never, void> {
  const { atlas, settings, random } = search
  let tours: Candidate[] = []
  while (tours.length < settings.population) tours.push(await admit(search, random.permutation(atlas.size)))
  for (;;) {
    // Copies of one tour would soon crowd out the rest.
    const parents = tours
      .sort(byLength)
      .filter(({ length }, rank) => rank === 0 || length > tours[rank - 1].length + atlas.tolerance)
      .slice(0, settings.population)
    yield { best: parents[0], usual: meanLength(parents), legs: () => sharedLegs(parents) }
    const betterOfTwo = () =>
      parents[Math.min(random.below(parents.length), random.below(parents.length))].order
    tours = [...parents]
    for (let born = 0; born < settings.population; born++) {
      const child = cross(betterOfTwo(), betterOfTwo(), random)
      if (random.uniform() < settings.mutation) mutate(child, random)
      tours.push(await admit(search, child))
    }
  }
}
