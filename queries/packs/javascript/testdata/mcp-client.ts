import express from "express";
import { SSEClientTransport } from "@modelcontextprotocol/sdk/client/sse.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { guardedFetch } from "acme-egress";

express().post("/", (req) => {
  new StreamableHTTPClientTransport(new URL(req.body.url), { requestInit: {} }); // want ssrf
  new SSEClientTransport(new URL(req.body.url)); // want ssrf
  new SSEClientTransport(new URL(req.body.url), { fetch: guardedFetch });
  new StdioClientTransport({ command: req.body.command }); // want command-injection
  new StdioClientTransport({ command: "node", env: { NAME: req.body.name } });
});
