// Exports a notebook as Python, runs it, and gives what each side found.
import { exportNotebook, runNotebook } from '../../src/index.ts'
import { inPython } from './programs.ts'

export const samples = new URL('../../public/samples/', import.meta.url)

export async function filesOf({ files }) {
  return Object.fromEntries(
    await Promise.all(
      Object.entries(files).map(async ([name, blob]) => [name, new Uint8Array(await blob.arrayBuffer())]),
    ),
  )
}

const RUN = `
import runpy, warnings, pandas as pd
warnings.simplefilter("ignore")
sys.argv = ["script.py"]
def plain(value):
    if isinstance(value, pd.DataFrame):
        return json.loads(value.to_json(orient="split", date_format="iso", double_precision=13))
    if hasattr(value, "steps"):
        return {"estimator": type(value[-1]).__name__, "kl_divergence_": getattr(value[-1], "kl_divergence_", None)}
    return json.loads(json.dumps(value, default=lambda item: item.item()))
made = runpy.run_path("script.py")
result = {name: plain(made[name]) for name in given if name in made}
`

/** `theirs` holds the script's variables of the given names, which by default are the scoring cells'. */
export async function runBoth(
  notebook,
  names = notebook.cells.filter(({ inputs }) => inputs?.model).map(({ id }) => id),
) {
  const exported = await exportNotebook(notebook, 'python', { samples })
  const files = { ...(await filesOf(exported)), 'script.py': exported.code }
  const theirs = await inPython(RUN, { given: names, files }).catch((error) => {
    throw new Error(`${error.message}\n${exported.code}`)
  })
  return { ...exported, theirs, ours: (await runNotebook(notebook, { samples })).cells }
}
