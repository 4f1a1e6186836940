import { expect, test } from 'vitest'
import { exportNotebook, runNotebook } from '../../src/index.ts'
import { filesOf, samples } from './code.ts'
import { daskPython, folderWith, runProgram } from './programs.ts'

// Starts a scheduler and two worker processes, runs the script as a user would, and asks each worker what it ran.
const CLUSTER = `
import json, os, subprocess, sys
from distributed import Client, LocalCluster

def computed(dask_worker):
    return os.getpid(), sorted({entry[0].split("-")[0] for entry in dask_worker.state.log if entry[1:3] == ("executing", "memory")})

if __name__ == "__main__":
    options = dict(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        command = [sys.executable, "script.py", "--scheduler", cluster.scheduler_address]
        printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        print(json.dumps({"printed": printed, "workers": client.run(computed)}))
`

test(
  'a search and a forest run on a Dask cluster, and find what the notebook did',
  { timeout: 600_000 },
  async () => {
    const space = {
      nNeighbors: { type: 'choice', values: [1, 5, 9, 25, 45] },
      weights: { type: 'choice', values: ['distance'] },
    }
    const notebook = {
      version: 1,
      cells: [
        { id: 'data', op: 'Sample', params: { name: 'breast-cancer' } },
        { id: 'near', op: 'KNeighborsClassifier', inputs: { table: 'data' }, prepare: { scale: 'standard' } },
        { id: 'search', op: 'Tune', inputs: { model: 'near' }, params: { sampler: 'grid', space } },
        {
          id: 'forest',
          op: 'RandomForestClassifier',
          inputs: { table: 'data' },
          params: { nEstimators: 20 },
        },
      ],
    }
    const exported = await exportNotebook(notebook, 'python', { samples })
    const cwd = folderWith({
      ...(await filesOf(exported)),
      'script.py': exported.code,
      'cluster.py': CLUSTER,
    })
    const { printed, workers } = JSON.parse(await runProgram(daskPython, ['cluster.py'], { cwd }))

    const [[firstProcess, first], [secondProcess, second]] = Object.values(workers)
    expect(Object.keys(workers)).toEqual([
      expect.stringContaining('127.0.0.1'),
      expect.stringContaining('127.0.0.1'),
    ])
    expect(firstProcess).not.toBe(secondProcess)
    for (const tasks of [first, second]) expect(tasks.join()).toContain('_fit_and_score')
    expect([...first, ...second].join()).toContain('_parallel_build_trees')
    const { bestScore, heldOutScore } = (await runNotebook(notebook, { samples })).cells.search.summary
    const figure = (name) => Number(printed.match(`'${name}': ([\\d.]+)`)[1])
    expect(figure('bestScore')).toBeCloseTo(bestScore, 9)
    expect(figure('heldOutScore')).toBeCloseTo(heldOutScore, 9)
  },
)
