// The steps that read a table as the edges of a graph. Their code loads on first use.
import {
  communitiesSchema,
  componentsSchema,
  linksSchema,
  measuresSchema,
  orderSchema,
  searchSchema,
} from '../../../ml/graphs/options.ts'
import { defineStep, tablePort } from '../../step.ts'
import type { Step } from '../../step.ts'

const shared = { inputs: [tablePort], outputs: [tablePort], group: 'Explore', picture: 'graph' } as const
const code = () => import('./run.ts')

const SECONDS_PER_PAIR_OF_EDGES = 3e-8

const measuresStep = defineStep(
  {
    ...shared,
    op: 'GraphMeasures',
    title: 'Graph measures',
    summary:
      'Draws a table of edges as a network, and ranks its nodes by PageRank, betweenness and other centralities.',
    params: measuresSchema,
  },
  async (context) => (await code()).runMeasures(context),
)

export const graphSteps: readonly Step[] = [
  {
    ...measuresStep,
    seconds: (inputs, { paths }) =>
      paths === true ? inputs.table().rowCount ** 2 * SECONDS_PER_PAIR_OF_EDGES : 0,
  },
  defineStep(
    {
      ...shared,
      op: 'Communities',
      title: 'Communities',
      summary: 'Finds the close-knit groups in a graph, by Louvain or label propagation.',
      params: communitiesSchema,
    },
    async (context) => (await code()).runCommunities(context),
  ),
  defineStep(
    {
      ...shared,
      op: 'GraphSearch',
      title: 'Graph search',
      summary:
        'Finds a path through a graph a node at a time: breadth first (BFS), depth first (DFS), Dijkstra or A*.',
      params: searchSchema,
    },
    async (context) => (await code()).runSearch(context),
  ),
  defineStep(
    {
      ...shared,
      op: 'LinkScores',
      title: 'Likely links',
      summary: 'Scores the edges that a graph lacks, by the neighbours that their ends share.',
      params: linksSchema,
    },
    async (context) => (await code()).runLinks(context),
  ),
  defineStep(
    {
      ...shared,
      op: 'GraphComponents',
      title: 'Connected components',
      summary: 'Splits a graph into the parts within which every node can reach every other.',
      params: componentsSchema,
    },
    async (context) => (await code()).runComponents(context),
  ),
  defineStep(
    {
      ...shared,
      op: 'TopologicalOrder',
      title: 'Topological order',
      summary:
        'Orders the nodes of a graph so that every edge leads forwards, as tasks follow what they depend on.',
      params: orderSchema,
    },
    async (context) => (await code()).runOrder(context),
  ),
]
