import { once } from 'node:events'
import { createServer } from 'node:http'

export const CSV = 'size;kind\n1,5;a\n2,5;b\n3,5;a\n'
const OPEN = { 'access-control-allow-origin': '*' }

/** A loopback server that behaves well and badly, and records what it is asked. */
export async function fileServer() {
  const requests = []
  const server = createServer((request, response) => {
    const record = { path: request.url, headers: request.headers, isClosed: false }
    requests.push(record)
    response.on('close', () => (record.isClosed = true))
    const head = (status, headers = {}) => response.writeHead(status, { ...OPEN, ...headers })
    const routes = {
      '/data.csv': () => head(200).end(CSV),
      '/mislabelled': () => head(200, { 'content-type': 'text/html' }).end(CSV),
      '/moved': () => head(302, { location: '/data.csv' }).end(),
      '/closed.csv': () => response.end(CSV),
      '/page': () => head(200).end('\n<!DOCTYPE html><title>Data</title>'),
      '/ragged.csv': () => head(200).end('a,b,c\n1,2,3\n4,5,6\n7,8\n9,10,11\n'),
      '/huge.csv': () => head(200, { 'content-length': 2 ** 31 }).write(CSV),
      '/endless.csv': () => head(200).write(CSV.repeat(5000)),
      '/cut.csv': () => head(200, { 'content-length': 1000 }).write(CSV, () => response.destroy()),
    }
    if (routes[request.url]) routes[request.url]()
    else head(Number(request.url.slice(1)) || 404).end()
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    requests,
    close: () => server.close().closeAllConnections(),
  }
}
