// An iframe cannot size itself, so it tells its parent how tall its content is.
const TYPE = 'coppice:height'

export function reportHeight(content: HTMLElement): void {
  // The height is no secret, and the parent may be on any origin.
  new ResizeObserver(() =>
    parent.postMessage({ type: TYPE, height: Math.ceil(content.getBoundingClientRect().height) }, '*'),
  ).observe(content)
}

/** Gives each of this page's Coppice iframes the height that it reports. */
export function sizeFrames(signal?: AbortSignal, onHeight?: (height: number) => void): void {
  function onMessage({ data, source }: MessageEvent<{ type?: unknown; height?: unknown } | null>): void {
    if (data?.type !== TYPE || typeof data.height !== 'number') return
    const frame = [...document.querySelectorAll('iframe')].find(
      ({ contentWindow }) => contentWindow === source,
    )
    if (!frame?.src.includes('embed=')) return
    frame.style.height = `${data.height}px`
    onHeight?.(data.height)
  }
  addEventListener('message', onMessage, { signal })
}
