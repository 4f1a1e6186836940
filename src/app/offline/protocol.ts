// What the page and the service worker agree on.

/** Holds the samples that are too big to keep before they are asked for. */
export const SAMPLE_CACHE = 'coppice-samples'

/** Asks a waiting service worker to replace the old one. It answers whether it will. */
export const TAKE_OVER = 'take-over'
