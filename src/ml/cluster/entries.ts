// The family's lines of the registry.
import { entry } from '../algorithm.ts'
import { gaussianMixture, kMeans, miniBatchKMeans, spectralClustering } from './declarations.ts'

export const clusterAlgorithms = {
  KMeans: entry(kMeans, async () => (await import('./kmeans.ts')).learner),
  MiniBatchKMeans: entry(miniBatchKMeans, async () => (await import('./mini-batch.ts')).learner),
  GaussianMixture: entry(gaussianMixture, async () => (await import('./mixture.ts')).learner),
  SpectralClustering: entry(spectralClustering, async () => (await import('./spectral.ts')).learner),
}
