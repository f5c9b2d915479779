#!/usr/bin/env node
import { runCommand } from "../bundle";

runCommand();
