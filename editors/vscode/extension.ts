// Starts `couplet lsp`, and starts it again when its settings change.
import { type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

async function start(): Promise<void> {
  const settings = workspace.getConfiguration("couplet");
  const command = settings.get<string>("path", "couplet");
  client = new LanguageClient(
    "couplet",
    { command, args: ["lsp", ...settings.get<string[]>("arguments", [])] },
    { documentSelector: [{ language: "couplet" }], initializationOptions: { verdicts: "lenses" } },
  );
  try {
    await client.start();
  } catch {
    void window.showErrorMessage(`Cannot run ${command}. Put couplet on PATH, or set couplet.path.`);
  }
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    workspace.onDidChangeConfiguration(async (change) => {
      if (!change.affectsConfiguration("couplet")) return;
      await deactivate();
      await start();
    }),
  );
  await start();
}
