// HDBSCAN's dendrogram, reduced to the splits that leave enough rows on both sides, and its choice among the branches.
import type { ParamValues } from '../../core/params.ts'
import type { Merges } from '../hierarchy/merges.ts'
import type { hdbscan } from './declarations.ts'
import { NOISE } from './noise.ts'

type Params = ParamValues<typeof hdbscan.params>

const ROOT = 0

/** Branch 0 is the whole table, and a branch comes after its parent. As the radius shrinks, rows fall out of it. */
export interface CondensedTree {
  readonly parents: readonly number[]
  /** The radius at which each branch splits off, its rows then, and the radius at which it splits or runs out. */
  readonly births: readonly number[]
  readonly sizes: readonly number[]
  readonly deaths: readonly number[]
  /** For each row, the branch that it falls out of, and at what radius. */
  readonly homes: Int32Array
  readonly exits: Float64Array
}

export function condense({ children, heights, sizes: under }: Merges, minClusterSize: number): CondensedTree {
  const rowCount = heights.length + 1
  const tree = { parents: [-1], births: [Infinity], sizes: [rowCount], deaths: [0] }
  const homes = new Int32Array(under.length)
  const exits = new Float64Array(under.length).fill(NaN)
  // Breadth first, which numbers the branches as scikit-learn does.
  const queue = [under.length - 1]
  for (const node of queue) {
    const merge = node - rowCount
    const [home, height, hasFallen] = [homes[node], heights[merge], !Number.isNaN(exits[node])]
    const pair = children.subarray(2 * merge, 2 * merge + 2)
    const splits = under[pair[0]] >= minClusterSize && under[pair[1]] >= minClusterSize
    if (!hasFallen) tree.deaths[home] = height
    for (const child of pair) {
      homes[child] = splits ? tree.parents.length : home
      if (under[child] < minClusterSize) exits[child] = hasFallen ? exits[node] : height
      if (child >= rowCount) queue.push(child)
      if (!splits) continue
      tree.parents.push(home)
      tree.births.push(height)
      tree.sizes.push(under[child])
      tree.deaths.push(0)
    }
  }
  return { ...tree, homes: homes.slice(0, rowCount), exits: exits.slice(0, rowCount) }
}

/** Whether each branch outlasts the best choice among those inside it: the "excess of mass". */
function lasting({ parents, births, sizes, homes, exits }: CondensedTree, params: Params): boolean[] {
  const stability = parents.map(() => 0)
  const inside = parents.map(() => 0)
  homes.forEach((home, row) => (stability[home] += 1 / exits[row] - 1 / births[home]))
  const isKept = parents.map(() => false)
  for (let branch = parents.length - 1; branch >= ROOT; branch--) {
    isKept[branch] =
      !(inside[branch] > stability[branch]) && sizes[branch] <= (params.maxClusterSize ?? Infinity)
    if (branch === ROOT) break
    const parent = parents[branch]
    inside[parent] += isKept[branch] ? stability[branch] : inside[branch]
    stability[parent] += sizes[branch] * (1 / births[branch] - 1 / births[parent])
  }
  isKept[ROOT] &&= params.allowSingleCluster
  return isKept
}

/** Each branch's cluster, which those inside it share, or `NOISE` for the branches above the clusters. */
export function chooseClusters(tree: CondensedTree, params: Params): Int32Array {
  const { parents, births } = tree
  const { clusterSelectionEpsilon: leastGap, allowSingleCluster } = params
  const forks = new Set(parents)
  const isKept =
    params.clusterSelectionMethod === 'eom'
      ? lasting(tree, params)
      : parents.map((_, branch) => branch !== ROOT && !forks.has(branch))
  for (let branch = parents.length - 1; branch > ROOT; branch--) {
    if (isKept[branch] && births[branch] < leastGap && (parents[branch] !== ROOT || allowSingleCluster))
      isKept[parents[branch]] = true
  }
  const clusters = new Int32Array(parents.length)
  let count = 0
  parents.forEach((parent, branch) => {
    const inherited = clusters[parent] ?? NOISE
    clusters[branch] = inherited === NOISE && isKept[branch] ? count++ : inherited
  })
  return clusters
}

/** Each row's cluster and its strength of membership, and the widest radius at which each cluster loses a row. */
export function memberships(tree: CondensedTree, branchClusters: Int32Array, params: Params) {
  const { deaths, homes, exits } = tree
  const clusterDeaths: number[] = []
  branchClusters.forEach((cluster, branch) => {
    if (cluster !== NOISE) clusterDeaths[cluster] ??= deaths[branch]
  })
  // The whole table has no birth to part its rows from noise, so it keeps those that stay to its end.
  const widest = branchClusters[ROOT] === NOISE ? Infinity : params.clusterSelectionEpsilon || deaths[ROOT]
  const clusters = homes.map((home, row) => (exits[row] <= widest ? branchClusters[home] : NOISE))
  const probabilities = new Float64Array(homes.length)
  const reaches = new Float64Array(clusterDeaths.length)
  clusters.forEach((cluster, row) => {
    if (cluster === NOISE) return
    probabilities[row] = exits[row] <= clusterDeaths[cluster] ? 1 : clusterDeaths[cluster] / exits[row]
    reaches[cluster] = Math.max(reaches[cluster], exits[row])
  })
  return { clusters, probabilities, reaches }
}
