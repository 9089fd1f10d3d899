// Makes lib/: the command and the library, bundled, and the licences of the packages that went into them.
import { bundle } from "./scripts/bundle.js";
import { writeLicences } from "./scripts/licences.js";

writeLicences(await bundle(), "lib/THIRD-PARTY-LICENSES.txt");
