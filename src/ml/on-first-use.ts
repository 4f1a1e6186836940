// Functions of the library whose code, and the packages that it needs, load with their first call.
import { isRecord } from '../core/json.ts'

function onFirstUse<Call extends (subject: never, options: never) => Promise<unknown>>(
  load: () => Promise<Call>,
): Call {
  const call = async (subject: never, options: unknown) => {
    // The caller may go on to change its options while the code loads.
    const given = isRecord(options) ? { ...options } : options
    return (await load())(subject, given as never)
  }
  return call as unknown as Call
}

const graphs = () => import('./graphs/index.ts')

/** Looks for the point at which a function, or a formula, is lowest. */
export const minimize = onFirstUse(async () => (await import('./optimise/minimize.ts')).minimize)
/** The exact posterior of a column's share, rate, mean or shares, for the whole table or for each group. */
export const bayesianUpdate = onFirstUse(async () => (await import('./updating/update.ts')).bayesianUpdate)
/** The rules "baskets that hold these items also hold that one", by Apriori. */
export const associationRules = onFirstUse(
  async () => (await import('./rules/association-rules.ts')).associationRules,
)
/** A short round trip through a table's rows. */
export const findTour = onFirstUse(async () => (await import('./tours/find-tour.ts')).findTour)
/** The rows near a place, found through a k-d tree or a quadtree. */
export const searchPoints = onFirstUse(
  async () => (await import('./search-trees/search-points.ts')).searchPoints,
)
/** A row of centralities for each node, and figures for the whole graph. */
export const graphMeasures = onFirstUse(async () => (await graphs()).graphMeasures)
/** Each node's connected component, or with `directed` its strong one. */
export const graphComponents = onFirstUse(async () => (await graphs()).graphComponents)
/** The nodes in an order in which every edge leads forwards. */
export const topologicalOrder = onFirstUse(async () => (await graphs()).topologicalOrder)
/** The nodes in the order visited. Without a way to the goal, `path` is empty and `distance` is null. */
export const searchGraph = onFirstUse(async () => (await graphs()).searchGraph)
/** Each node's community, by Louvain or label propagation. */
export const findCommunities = onFirstUse(async () => (await graphs()).findCommunities)
/** The pairs without an edge that share the most neighbours, the best first. */
export const linkScores = onFirstUse(async () => (await graphs()).linkScores)
