import { availableParallelism, cpus, totalmem, type } from 'node:os'
import { figure, markdownTable, megabytes, whole } from './tables.js'
import { PATIENCE, RUNS } from './timing.js'

const HEADINGS = [
  'Workload',
  'Rows × columns',
  'Coppice (s)',
  'Peer',
  'Peer (s)',
  'Ratio',
  'Target',
  'Quality',
  'Ours',
  "Peer's",
  'Equal',
  'Peak memory',
]

const quality = ({ quality: value, klDivergence }) =>
  (value < 100 ? value.toFixed(4) : whole(value)) + (klDivergence ? `, KL ${klDivergence.toFixed(2)}` : '')

/** The peer that the target is about comes first. */
function ranked(peers, against) {
  const isJudge = (peer) => peer.native && (!against || peer.name === against)
  return peers.toSorted((a, b) => isJudge(b) - isJudge(a) || a.seconds - b.seconds)
}

function peerCells(ours, peer) {
  const hasAllRows = peer.mostRows === undefined
  return {
    Peer: `${peer.name} ${peer.version}${hasAllRows ? '' : `, ${whole(peer.mostRows)} rows only`}`,
    'Peer (s)': figure(peer.seconds),
    "Peer's": quality(peer),
    ...(hasAllRows && { Ratio: `${figure(peer.seconds / ours.seconds)}×`, Equal: peer.verdict }),
  }
}

function rowsOf({ workload, ours, peers }) {
  const { name, data, target, against } = workload
  const about = { Workload: name, 'Rows × columns': `${whole(data.rows)} × ${data.columns}` }
  if (!ours) return [{ ...about, 'Coppice (s)': 'failed' }]
  const [judge, ...others] = ranked(peers, against)
  const outcome = judge?.seconds / ours.seconds >= target && judge.verdict !== 'no' ? ', met' : ', missed'
  const first = {
    ...about,
    'Coppice (s)': figure(ours.seconds),
    Target: `${target}×${judge?.native ? outcome : ''}`,
    Quality: workload.quality,
    Ours: quality(ours),
    'Peak memory': megabytes(ours.peakBytes),
    ...(judge && peerCells(ours, judge)),
  }
  return [first, ...others.map((peer) => peerCells(ours, peer))]
}

export function report(results, { threads, isolated }) {
  const runtime = results.find(({ ours }) => ours)?.ours.runtime ?? 'Nothing ran'
  const machine = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`
  const sharing = threads ? `threads: ${threads}` : 'all cores'
  const isolation = isolated ? '' : ' Without cross-origin isolation, Coppice has one thread.'
  return `${markdownTable(results.flatMap(rowsOf), HEADINGS)}

${machine}, ${type()}. ${runtime}, ${sharing}.${isolation}
Best of ${RUNS} runs, or of those begun within ${PATIENCE} s. A ratio is the peer's time over ours.
Peak memory is resident memory above the idle engine, the table included.`
}
