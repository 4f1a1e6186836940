import { plural } from '../../core/words.ts'

/** The cluster of a row that is in none. */
export const NOISE = -1

export interface Tally {
  readonly nClusters: number
  readonly nNoise: number
}

export function tally(clusters: Int32Array): Tally {
  let [highest, nNoise] = [NOISE, 0]
  for (let row = 0; row < clusters.length; row++) {
    if (clusters[row] > highest) highest = clusters[row]
    if (clusters[row] === NOISE) nNoise++
  }
  return { nClusters: highest + 1, nNoise }
}

export function describeTally({ nClusters, nNoise }: Tally): string {
  return `${plural(nClusters, 'cluster')} and ${nNoise === 0 ? 'no' : `${plural(nNoise, 'row')} of`} noise`
}
