import { eventHandler, getQuery, readBody, setHeader } from 'h3';

export const echo = eventHandler((event) => readBody(event));

export default eventHandler((event) => {
  setHeader(event, 'content-type', 'text/plain');
  return 'Hello ' + getQuery(event).name;
});
