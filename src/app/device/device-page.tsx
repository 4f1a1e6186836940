import { useEffect, useState } from 'react'
import { plural } from '../../core/words.ts'
import type { DeviceFacts } from '../../worker/device-api.ts'
import { engine } from '../engine.ts'
import { addStyles } from '../lazy-styles.ts'
import { attempt } from '../notices.tsx'
import css from '../styles/device.css?inline'
import { BackToNotebook, TopBar } from '../top-bar.tsx'
import { RaceList } from './race-list.tsx'

addStyles(css)

function gpuWords({ gpu }: DeviceFacts): [status: string, detail: string] {
  if (gpu.kind === 'none') return ['Not available', `Everything runs on WebAssembly, as ${gpu.reason}.`]
  const name = gpu.name ? `The adapter is “${gpu.name}”. ` : ''
  return gpu.kind === 'hardware'
    ? [
        'Available',
        `${name}Automatic uses it for a large job, if a brief measurement says that it would win.`,
      ]
    : [
        'Software only',
        `${name}The browser does not report it as a graphics card, so Automatic never uses it.`,
      ]
}

function Engines({ facts }: { facts: DeviceFacts }) {
  const [status, detail] = gpuWords(facts)
  return (
    <dl className="engines">
      <div className="card">
        <dt>WebAssembly</dt>
        <dd>
          <strong>SIMD, {plural(facts.threads, 'thread')}</strong>
          It runs every step, and gives the same numbers on every device.
          {!crossOriginIsolated && ' More threads need a cross-origin isolated page.'}
        </dd>
      </div>
      <div className="card">
        <dt>WebGPU</dt>
        <dd>
          <strong>{status}</strong>
          {detail}
        </dd>
      </div>
    </dl>
  )
}

export default function DevicePage() {
  const [facts, setFacts] = useState<DeviceFacts>()
  useEffect(() => {
    scrollTo(0, 0)
    void attempt(async () => setFacts(await (await engine().device()).facts()))
  }, [])
  return (
    <>
      <title>This device · Coppice</title>
      <TopBar actions={<BackToNotebook />} />
      <main className="device" aria-busy={!facts}>
        <header>
          <h1>This device</h1>
          <p className="muted">Coppice has two engines. A notebook chooses between them under Settings.</p>
        </header>
        {facts && <Engines facts={facts} />}
        {facts && <RaceList facts={facts} />}
      </main>
    </>
  )
}
