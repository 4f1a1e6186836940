// The app's store, joined to the worker's API by a real message channel, under random edits that do not wait for it.
import { setTimeout as sleep } from 'node:timers/promises'
import { expose } from 'comlink'
import { expect, onTestFinished, test, vi } from 'vitest'
import { deleteCell, duplicateCell, moveCell, setValues } from '../../src/app/editor/edits.ts'
import { addStep, addSteps, predicts, setTarget } from '../../src/app/editor/new-cell.ts'
import { createNotebookStore } from '../../src/app/editor/store.ts'
import { looksFor, suggestionsFor } from '../../src/app/editor/suggestions.ts'
import { outlineAt, sourcesOf, stepOf } from '../../src/app/editor/wiring.ts'
import { loadCatalogue, setSurroundings } from '../../src/app/engine.ts'
import { writeCsv } from '../../src/formats/write-csv.ts'
import { evaluateNotebook } from '../../src/notebook/run-notebook.ts'
import { engineApi } from '../../src/worker/engine-api.ts'
import { Chance, seedsFrom } from '../support/chance.ts'
import { host, notebookOf, penguinCells, samples, withCell } from '../support/notebooks.ts'
import { randomSetting } from '../support/random-settings.ts'

const MOVES = 40
const MOST_CELLS = 9
/** These need a file or a network, or take seconds each. */
const LEFT_OUT = ['Url', 'File', 'ModelFile', 'Sample', 'FindModel', 'CompareModels', 'Tune']

setSurroundings({
  sample: host.sample,
  startWorker() {
    const { port1, port2 } = new MessageChannel()
    expose(engineApi, port1)
    return Object.assign(port2, { terminate: () => port2.close() })
  },
})
const catalogue = await loadCatalogue()
const offered = catalogue.steps.filter(({ op }) => !LEFT_OUT.includes(op))
const kinds = [offered.filter(({ model }) => model), offered.filter(({ model }) => !model)]

const FEW_PENGUINS = withCell(penguinCells, 'split', { params: { testSize: 0.7 } })

function columnsAt(state, cell) {
  return outlineAt(state, cell.inputs?.table)?.columns.map(({ name }) => name) ?? []
}

/** Each gives the next notebook. */
const edits = {
  add: (state, _, chance) => addStep(state, chance.pick(chance.pick(kinds)).op),
  takeOffer(state, _, chance) {
    const offer = chance.pick([...suggestionsFor(state).buttons, ...looksFor(state)])
    const isLight = offer?.additions.every(([op]) => !LEFT_OUT.includes(op))
    return isLight ? addSteps(state, offer.additions) : state.notebook
  },
  duplicate: (state, { id }) => duplicateCell(state, id),
  delete: (state, { id }) => (id === 'data' ? state.notebook : deleteCell(state, id)),
  move: (state, { id }, chance) => moveCell(state, id, chance.pick([-1, 1])),
  reseed: ({ notebook }, _, chance) => ({ ...notebook, seed: chance.below(3) }),
  rewire(state, { id, op }, chance) {
    const port = chance.pick(stepOf(catalogue, op).inputs)
    const source = port && chance.pick(sourcesOf(state, port.kind))
    return source ? setValues(state, id, 'inputs', { [port.name]: source.reference }) : state.notebook
  },
  retarget(state, cell, chance) {
    const target = predicts(stepOf(catalogue, cell.op)) && chance.pick(columnsAt(state, cell))
    return target ? setTarget(state, cell.id, target) : state.notebook
  },
  set(state, cell, chance) {
    if (cell.op === 'Sample')
      return setValues(state, cell.id, 'params', { name: chance.pick(['penguins', 'iris', 'karate']) })
    const { model, params } = stepOf(catalogue, cell.op)
    const [field, schema] = model && chance.oneIn(4) ? ['prepare', catalogue.prepare] : ['params', params]
    const name = chance.pick(Object.keys(schema))
    if (!name) return state.notebook
    const value = randomSetting(chance, name, schema[name], columnsAt(state, cell))
    return setValues(state, cell.id, field, { [name]: value })
  },
}
const GROWING = ['add', 'add', 'add', 'takeOffer', 'takeOffer', 'duplicate']
const CHANGING = ['delete', 'move', 'reseed', 'rewire', 'retarget', 'set', 'set', 'set', 'set']
const COMMANDS = ['stop', 'stop', 'pause', 'pause', 'step', 'resume', 'retry']

const isAtWork = ({ status }) => status === 'running' || status === 'paused'

class Walk {
  constructor(seed) {
    this.chance = new Chance(seed)
    this.store = createNotebookStore(notebookOf(FEW_PENGUINS), catalogue)
    this.drawings = []
  }

  get state() {
    return this.store.getState()
  }

  move() {
    const { chance, state } = this
    const { cells } = state.notebook
    const cell = chance.pick(cells)
    const names = cells.length < MOST_CELLS ? [...GROWING, ...CHANGING] : CHANGING
    const move = chance.pick([...names, ...COMMANDS, 'undo', 'undo', 'redo', 'draw', 'draw', 'reload'])
    if (move in edits) state.edit((context) => edits[move](context, cell, chance))
    else if (move === 'undo' || move === 'redo') state[move]()
    else if (move === 'draw') this.draw(cell, chance.below(20))
    else if (move === 'reload') this.reload()
    else state.command((cells.find(({ id }) => isAtWork(state.states.get(id) ?? {})) ?? cell).id, move)
  }

  reload() {
    const { notebook, close } = this.state
    close()
    this.store = createNotebookStore(JSON.parse(JSON.stringify(notebook)), catalogue)
  }

  /** Keeps the fault, if there is one. */
  draw({ id, op, view = {} }, frame) {
    const drawing = this.state.session.then((session) => session.draw(id, frame, view))
    this.drawings.push(
      drawing.then(
        () => [],
        (error) => [`${op}: ${error.stack}`],
      ),
    )
  }

  /** Presses Resume and Run again wherever they are offered, until nothing is at work. */
  async finish() {
    const atWork = () => {
      const { notebook, states, isBehind, command } = this.state
      if (isBehind) return ['the latest edit']
      return notebook.cells.filter(({ id }) => {
        const { status, stopped, waitingFor } = states.get(id)
        if (status === 'paused') command(id, stopped ? 'retry' : 'resume')
        return isAtWork({ status }) || (status === 'waiting' && waitingFor === undefined)
      })
    }
    // After two round trips the last command has been carried out, and its news has come.
    for (let trip = 0; trip < 2; trip++) await (await this.state.session).rowForm('')
    await vi.waitFor(() => expect(atWork()).toEqual([]), { timeout: 90_000, interval: 10 })
  }
}

test.each(seedsFrom('COPPICE_WALKS', 10))('walk %i ends with what a fresh run gives', async (seed) => {
  const complaints = vi.spyOn(console, 'error')
  const walk = new Walk(seed)
  const pace = new Chance(-seed)
  onTestFinished(() => walk.state.close())
  for (let move = 0; move < MOVES; move++) {
    walk.move()
    if (pace.oneIn(2)) await sleep(pace.below(20))
  }
  await walk.finish()

  const { notebook, states, session } = walk.state
  const { report, outputsOf } = await evaluateNotebook(JSON.stringify(notebook), { samples })
  for (const cell of notebook.cells) {
    const where = `${cell.id} in ${JSON.stringify(notebook)}`
    const { summary: _, ...fresh } = report.cells[cell.id]
    const { status, warnings, error, headline, backend, waitingFor, tables } = states.get(cell.id)
    expect({ status, warnings, error, headline, backend, waitingFor }, where).toEqual(fresh)
    expect(error?.code, `${error?.message} of ${where}`).not.toBe('internal')
    for (const output of Object.keys(tables)) {
      const shown = await (await session).csv(cell.id, output)
      expect(await shown.text(), where).toBe(await (await writeCsv(outputsOf(cell.id)[output])).text())
    }
    walk.draw(cell, Infinity)
  }
  expect((await Promise.all(walk.drawings)).flat(), JSON.stringify(notebook)).toEqual([])
  expect(new Set(states.keys())).toEqual(new Set(Object.keys(report.cells)))
  expect(complaints).not.toHaveBeenCalled()
})
