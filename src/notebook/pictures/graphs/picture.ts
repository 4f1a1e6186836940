import type { JsonObject } from '../../../core/json.ts'
import { formatCount, formatNumber, plural } from '../../../core/words.ts'
import { degreesOf, highestOf } from '../../../ml/graphs/graph.ts'
import type { GraphDetail, GraphDetails } from '../../steps/graphs/run.ts'
import type { ResultSource } from '../source.ts'
import { excerptOf } from './excerpt.ts'
import { measuresParts } from './measures.ts'
import { MOST_LISTED } from './parts.ts'
import type { Parts, Subject } from './parts.ts'
import { searchParts } from './search.ts'
import type { GraphPicture } from './shapes.ts'

/** Of the size that a measure gives its highest node. */
const SIZE_BY_DEGREE = 0.45

function groupParts(
  { name, groups }: GraphDetails['groups'],
  subject: Subject,
  degrees: Float64Array,
): Parts {
  const excerpt = subject.excerpt()
  const listed = groups.sizes.slice(0, MOST_LISTED)
  const codes = excerpt.nodes.map((node) => (groups.codes[node] < MOST_LISTED ? groups.codes[node] : -1))
  const hubs: number[] = []
  groups.codes.forEach((code, node) => {
    if (code < MOST_LISTED && !(degrees[hubs[code]] >= degrees[node])) hubs[code] = node
  })
  return {
    excerpt,
    caption:
      name === 'Community'
        ? 'That is the share of the ties that lie within groups, less the share that chance would put there.'
        : 'Within a component, each node has a path to every other.',
    marks: { colouring: { kind: 'classes', name, labels: listed.map((_, code) => String(code + 1)), codes } },
    factOf: (node) => `${name} ${groups.codes[node] + 1}\n${plural(degrees[node], 'edge')}`,
    listing: {
      headings: [name, 'Nodes'],
      rows: listed.map((size, code) => ({
        label: `${code + 1}: ${size > 1 ? 'around ' : ''}${subject.graph.names[hubs[code]]}`,
        figure: formatCount(size),
        share: size / listed[0],
        paint: code,
        nodes: [...codes.keys()].filter((node) => codes[node] === code),
      })),
    },
  }
}

function orderParts({ order, layers }: GraphDetails['order'], subject: Subject): Parts {
  const excerpt = subject.excerpt([...order])
  const drawn = excerpt.nodes.map((node) => layers[node])
  const values = Float64Array.from(drawn, (layer) => layer + 1)
  return {
    excerpt,
    caption: 'Every edge leads to the right. The nodes of one layer do not depend on each other.',
    marks: {
      key: `${excerpt.drawn.key} in layers`,
      layers: drawn,
      colouring: { kind: 'amounts', name: 'Layer', domain: [1, highestOf(values)], values },
    },
    factOf: (node) => `Layer ${formatCount(layers[node] + 1)}`,
    listing: {
      headings: ['In order', 'Layer'],
      rows: Array.from(order.subarray(0, MOST_LISTED), (node) => ({
        label: subject.graph.names[node],
        figure: formatCount(layers[node] + 1),
        nodes: [excerpt.places[node]],
      })),
    },
  }
}

function linkParts({ links, score }: GraphDetails['links'], subject: Subject): Parts {
  const listed = links.slice(0, MOST_LISTED)
  const ends = listed.flatMap(({ source, target }) => [source, target])
  const excerpt = subject.excerpt(ends)
  const { places, nodes } = excerpt
  const { names } = subject.graph
  const [from, to] = (['source', 'target'] as const).map((end) =>
    Int32Array.from(listed, (link) => places[link[end]]),
  )
  const codes = nodes.map((node) => (ends.includes(node) ? 0 : -1))
  return {
    excerpt,
    caption:
      listed.length > 0 ? `Dashes join the ${plural(listed.length, 'best pair')} that the graph lacks.` : '',
    marks: { proposed: { from, to }, colouring: { kind: 'classes', name: '', labels: ['In a pair'], codes } },
    listing: {
      headings: ['Pair', score === 'adamicAdar' ? 'Adamic-Adar' : 'Common neighbours'],
      rows: listed.map((link, at) => ({
        label: `${names[link.source]} – ${names[link.target]}`,
        figure: formatNumber(link[score], 3),
        share: link[score] / listed[0][score],
        nodes: [from[at], to[at]],
      })),
    },
  }
}

function partsOf(detail: GraphDetail, subject: Subject, degrees: Float64Array, view: JsonObject): Parts {
  switch (detail.kind) {
    case 'measures':
      return measuresParts(detail, subject, view)
    case 'groups':
      return groupParts(detail, subject, degrees)
    case 'order':
      return orderParts(detail, subject)
    case 'search':
      return searchParts(detail, subject)
    case 'links':
      return linkParts(detail, subject)
  }
}

export function graphPicture({
  result: { detail, headline },
  view,
}: ResultSource<GraphDetail>): GraphPicture {
  const { graph } = detail!
  const degrees = degreesOf(graph)
  const subject: Subject = { graph, headline, excerpt: (wanted) => excerptOf(graph, degrees, wanted) }
  const {
    excerpt,
    lead = headline,
    caption,
    marks,
    factOf,
    ...rest
  } = partsOf(detail!, subject, degrees, view)
  const highest = highestOf(degrees)
  return {
    ...rest,
    kind: 'graph',
    finding: `${lead}.`,
    caption: caption + excerpt.note,
    graph: {
      ...excerpt.drawn,
      sizes: Float64Array.from(excerpt.nodes, (node) => (SIZE_BY_DEGREE * degrees[node]) / highest),
      facts: Array.from(excerpt.nodes, (node) => factOf?.(node) ?? plural(degrees[node], 'edge')),
      ...marks,
    },
  }
}
