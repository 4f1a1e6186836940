// embed.js, beside the app.
import { defineElement } from './element.ts'

defineElement(async () => (await import('../app/hosted.ts')).hosted)
