// Compile, scan, batch and stream with @grpc/grpc-js. In this folder:
//
//   npm ci
//   node example.js 127.0.0.1:7411
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const proto = fileURLToPath(new URL("../../../proto/trawl/v1/matcher.proto", import.meta.url));
const definition = protoLoader.loadSync(proto, { longs: Number, defaults: true });
const { Matcher } = grpc.loadPackageDefinition(definition).trawl.v1;

const matcher = new Matcher(process.argv[2] ?? "127.0.0.1:7411", grpc.credentials.createInsecure());
const call = (method, request) => promisify(matcher[method]).call(matcher, request);

const { set } = await call("compilePatterns", {
  patterns: [
    { literal: Buffer.from("holmes"), caseMode: "CASE_MODE_UNICODE", label: "detective" },
    { literal: Buffer.from("Watson"), boundary: "BOUNDARY_WORD", label: "doctor" },
  ],
});

// JavaScript indexes a string by UTF-16 units, so ask for those.
const text = "🔎 Holmes and Watson";
const options = { offsetUnit: "OFFSET_UNIT_UTF16" };
const { matches } = await call("scan", { set: set.id, data: Buffer.from(text), options });
for (const { label, charStart, charEnd } of matches) {
  console.log(`scan: ${label} ${text.slice(charStart, charEnd)}`);
}

const documents = [Buffer.from("Watsonville"), Buffer.from("HOLMES! Holmes!")];
const { results } = await call("scanBatch", { set: set.id, documents });
for (const [index, { matchCount }] of results.entries()) {
  console.log(`batch: document ${index} has ${matchCount} matches`);
}

const stream = matcher.scanStream();
for (const chunk of ["My dear Wat", "son, said Hol", "mes"]) {
  stream.write({ set: set.id, data: Buffer.from(chunk) });
}
stream.end();
for await (const response of stream) {
  for (const { label, start, end } of response.matches) {
    console.log(`stream: ${label} ${start}-${end}`);
  }
}
matcher.close();
