import type { JsonObject } from '../../../core/json.ts'
import { largest } from '../../../core/largest.ts'
import { formatCount, formatNumber, formatScore, quote } from '../../../core/words.ts'
import { highestOf } from '../../../ml/graphs/graph.ts'
import type { GraphFigures } from '../../../ml/graphs/measures.ts'
import { isNumeric } from '../../../table/column.ts'
import type { GraphDetails } from '../../steps/graphs/run.ts'
import { viewChoice } from '../source.ts'
import { MOST_LISTED } from './parts.ts'
import type { Parts, Subject } from './parts.ts'

const WORDS: Record<string, readonly [title: string, meaning: string]> = {
  degree: ['Degree', 'how many edges a node has'],
  inDegree: ['In-degree', 'how many edges lead to a node'],
  outDegree: ['Out-degree', 'how many edges leave a node'],
  strength: ['Strength', 'the summed strength of a node’s edges'],
  pageRank: ['PageRank', 'the share of its time that a random walker spends at a node'],
  betweenness: ['Betweenness', 'the share of the shortest paths between others that pass through a node'],
  closeness: ['Closeness', 'one over the mean distance from the other nodes'],
  harmonic: ['Harmonic', 'the sum of one over the distance from each other node'],
  eigenvector: ['Eigenvector', 'high for a node whose neighbours are high in it too'],
  katz: ['Katz', 'the walks that end at a node, the longer ones counting for less'],
  clustering: ['Clustering', 'the share of the pairs of a node’s neighbours that are joined'],
}

function figureList({ components, density, diameter, clustering, assortativity }: GraphFigures) {
  return [
    ['Components', formatCount(components), 'The parts that have no edge between them.'],
    ['Density', formatNumber(density, 3), 'The share of all possible edges that exist.'],
    ['Diameter', formatNumber(diameter ?? NaN), 'The longest of the shortest paths.'],
    ['Clustering', formatScore(clustering), 'How often two neighbours of a node are joined, on average.'],
    [
      'Assortativity',
      assortativity === null ? '–' : formatScore(assortativity),
      'Above 0 if hubs join hubs, and below if they join the poorly connected.',
    ],
  ].map(([label, value, help]) => ({ label, value, help }))
}

export function measuresParts(
  { measures, figures }: GraphDetails['measures'],
  subject: Subject,
  view: JsonObject,
): Parts {
  const { names } = subject.graph
  const columns = measures.data.slice(1).filter(isNumeric)
  const titles = columns.map(({ name }) => WORDS[name][0])
  const choice = viewChoice(view, 'measure', 'Size and colour by', titles, 'PageRank')
  const { name, values } = columns[titles.indexOf(choice.value)]
  const top = largest(values, MOST_LISTED)
  const excerpt = subject.excerpt()
  const drawn = Float64Array.from(excerpt.nodes, (node) => values[node])
  const highest = highestOf(values)
  const isTied = values[top[1]] >= highest * (1 - 1e-9)
  return {
    excerpt,
    lead: `${subject.headline}. ${quote(names[top[0]])} ${isTied ? 'is among the' : 'is the'} highest in ${name === 'pageRank' || name === 'katz' ? choice.value : choice.value.toLowerCase()}`,
    caption: `That is ${WORDS[name][1]}.`,
    choices: [choice],
    figures: figureList(figures),
    marks: {
      sizes: drawn.map((value) => value / (highest || 1)),
      colouring: { kind: 'amounts', name: choice.value, domain: [0, highest || 1], values: drawn },
    },
    factOf: (node) =>
      columns.map((column, at) => `${titles[at]} ${formatNumber(column.values[node], 3)}`).join('\n'),
    listing: {
      headings: ['Node', choice.value],
      rows: top.map((node) => ({
        label: names[node],
        figure: formatNumber(values[node], 3),
        share: values[node] / (highest || 1),
        nodes: [excerpt.places[node]],
      })),
    },
  }
}
