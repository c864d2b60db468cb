<?xml version="1.0" encoding="UTF-8"?>
<menubar>
  <menu text="File" mnemonic="F">
    <menuitem text="Open..." mnemonic="O" accelerator="Ctrl+O"/>
    <menu text="Recent" enabled="false">
      <menuitem text="notes.txt" order="1"/>
      <menuitem text="plan.txt" order="2"/>
    </menu>
    <separator/>
    <menuitem text="Quit" accelerator="Ctrl+Q"/>
  </menu>
  <menu text="Edit" mnemonic="E">
    <menuitem id="copy" text="Copy" accelerator="Ctrl+C"/>
    <idref ctor="copy" text="Copy as HTML" accelerator="Ctrl+Shift+C"/>
  </menu>
</menubar>
