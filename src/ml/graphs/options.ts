// The settings that the library's functions on graphs share with their notebook steps.
import { param } from '../../core/params.ts'

const ends = {
  source: param.column({
    label: 'Edges from',
    help: 'The column that names one end of each edge: by default “source”, “from” or the first.',
    automatic: 'Automatic',
  }),
  target: param.column({
    label: 'Edges to',
    help: 'The column that names the other end: by default “target”, “to” or the next.',
    automatic: 'Automatic',
  }),
}

const directed = param.boolean({
  label: 'Directed',
  help: 'An edge leads one way only, like a link or a one-way street.',
  default: false,
})

const weight = param.column({
  label: 'Weight',
  help: 'A column that says how strong each tie is.',
  automatic: 'All alike',
  types: ['number'],
})

export const measuresSchema = {
  ...ends,
  weight: { ...weight, help: 'A column that says how strong or how long each edge is.' },
  directed,
  weightIs: param.choice({
    label: 'A weight is',
    help: 'A strong tie is a short step: each is taken as one over the other.',
    default: 'strength',
    options: [
      { value: 'strength', label: 'A strength' },
      { value: 'length', label: 'A length' },
    ],
    advanced: true,
  }),
  damping: param.real({
    label: 'PageRank damping',
    help: 'The chance that a random walker follows an edge, and does not jump.',
    default: 0.85,
    min: 0,
    max: 0.99,
    advanced: true,
  }),
  attenuation: param.real({
    label: 'Katz attenuation',
    help: 'What each further edge of a walk multiplies its worth by.',
    default: 'auto',
    min: 0,
    max: 1000,
    exclusive: 'min',
    slider: [0.001, 1],
    logarithmic: true,
    keywords: [{ value: 'auto', label: 'Automatic' }],
    advanced: true,
  }),
  paths: param.toggle({
    label: 'Measure paths',
    help: 'Betweenness, closeness, harmonic centrality and the diameter need a search from every node.',
    default: 'auto',
    automatic: 'Unless the graph is large',
    advanced: true,
  }),
}

export const componentsSchema = {
  ...ends,
  directed: {
    ...directed,
    help: 'Nodes then belong together only if each can be reached from the other along the arrows.',
  },
}

export const orderSchema = {
  source: { ...ends.source, help: 'The column that names what must come first.' },
  target: { ...ends.target, help: 'The column that names what must come after it.' },
}

export const searchSchema = {
  method: param.choice({
    label: 'Method',
    help: 'Which waiting node is visited next: the oldest, the newest, the nearest or the most promising.',
    default: 'bfs',
    options: [
      { value: 'bfs', label: 'Breadth first' },
      { value: 'dfs', label: 'Depth first' },
      { value: 'dijkstra', label: 'Dijkstra' },
      { value: 'astar', label: 'A*' },
    ],
  }),
  start: param.text({
    label: 'Start',
    help: 'The node to start from. If empty, the first in the table.',
    default: '',
  }),
  goal: param.text({
    label: 'Goal',
    help: 'The node to stop at. If empty, all are visited, or A* heads for one the most edges away.',
    default: '',
  }),
  weight: {
    ...weight,
    label: 'Length',
    help: 'A column that says how long each edge is.',
    onlyFor: { method: ['dijkstra', 'astar'] },
  },
  directed,
  source: { ...ends.source, advanced: true },
  target: { ...ends.target, advanced: true },
  landmarks: param.integer({
    label: 'Landmarks',
    help: 'A* estimates the way left from the distances to this many far-apart nodes.',
    default: 4,
    min: 1,
    max: 16,
    onlyFor: { method: ['astar'] },
    advanced: true,
  }),
}

export const communitiesSchema = {
  method: param.choice({
    label: 'Method',
    help: 'Louvain merges groups while modularity rises. In label propagation each node copies its neighbours.',
    default: 'louvain',
    options: [
      { value: 'louvain', label: 'Louvain' },
      { value: 'labelPropagation', label: 'Label propagation' },
    ],
  }),
  resolution: param.real({
    label: 'Resolution',
    help: 'Higher values give more and smaller communities.',
    default: 1,
    min: 0.001,
    max: 1000,
    slider: [0.1, 10],
    logarithmic: true,
    onlyFor: { method: ['louvain'] },
  }),
  ...ends,
  weight,
}

export const linksSchema = {
  score: param.choice({
    label: 'Rank by',
    help: 'Adamic-Adar counts a shared neighbour for less, the more neighbours it has.',
    default: 'adamicAdar',
    options: [
      { value: 'adamicAdar', label: 'Adamic-Adar' },
      { value: 'commonNeighbours', label: 'Common neighbours' },
    ],
  }),
  count: param.integer({
    label: 'Pairs',
    help: 'How many to list, at most.',
    default: 10,
    min: 1,
    max: 100_000,
    slider: [1, 100],
  }),
  node: param.text({
    label: 'Only for node',
    help: 'List the likely partners of this node alone.',
    default: '',
  }),
  ...ends,
}
