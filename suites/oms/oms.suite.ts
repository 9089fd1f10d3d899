import { handOver } from "../../harness/cli/hand-over.ts";

await handOver("oms");
