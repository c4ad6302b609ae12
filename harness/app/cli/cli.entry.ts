#!/usr/bin/env node
import { loadCli } from "./load.ts";

process.exitCode = await loadCli().main(process.argv.slice(2));
