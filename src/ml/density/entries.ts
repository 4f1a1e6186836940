// The family's lines of the registry.
import { entry } from '../algorithm.ts'
import { dbscan, hdbscan } from './declarations.ts'

export const densityAlgorithms = {
  DBSCAN: entry(dbscan, async () => (await import('./dbscan.ts')).learner),
  HDBSCAN: entry(hdbscan, async () => (await import('./hdbscan.ts')).learner),
}
