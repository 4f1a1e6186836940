// The family's lines of the registry.
import { entry } from '../algorithm.ts'
import * as declared from './declarations.ts'

const counting = () => import('./counting.ts')

export const bayesAlgorithms = {
  NaiveBayes: entry(declared.naiveBayes, async () => (await import('./mixed.ts')).learner),
  GaussianNB: entry(declared.gaussianNb, async () => (await import('./gaussian.ts')).learner),
  MultinomialNB: entry(declared.multinomialNb, async () => (await counting()).multinomial),
  BernoulliNB: entry(declared.bernoulliNb, async () => (await counting()).bernoulli),
  CategoricalNB: entry(declared.categoricalNb, async () => (await import('./categorical.ts')).learner),
}
