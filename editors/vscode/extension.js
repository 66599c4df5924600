"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

// The client registers the server's own commands, which take the file as their first argument.
function onActiveFile(command) {
  return () => vscode.commands.executeCommand(command, vscode.window.activeTextEditor.document.uri.toString());
}

// Checks that the user has stopped, or has outdated by an edit, are no error.
async function executeCommand(command, args, next) {
  const [cancelled, contentModified] = [-32800, -32801];
  try {
    return await next(command, args);
  } catch (error) {
    if (error instanceof vscode.CancellationError || error.code === cancelled || error.code === contentModified) return null;
    throw error;
  }
}

exports.activate = (context) => {
  const [command, ...args] = vscode.workspace.getConfiguration("recount").get("server");
  const options = { documentSelector: [{ language: "recount" }], middleware: { executeCommand } };
  client = new LanguageClient("recount", "recount", { command, args }, options);
  context.subscriptions.push(
    vscode.commands.registerCommand("recount.checkFile", onActiveFile("recount.check")),
    vscode.commands.registerCommand("recount.stopFile", onActiveFile("recount.stop")),
  );
  return client.start();
};

exports.deactivate = () => client?.stop();
