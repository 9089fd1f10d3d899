import { registerTests } from "../../harness/runner/register-tests.ts";
import { suites } from "../index.ts";

await registerTests(suites, "gateway");
