<frame title="Notepad" size="520,320">
  <menubar>
    <menu text="File" mnemonic="F">
      <menuitem text="New" mnemonic="N" accelerator="control N" actionlistener="new"/>
      <menuitem text="Save" mnemonic="S" accelerator="control S" actionlistener="save"/>
      <separator/>
      <menuitem text="Quit" mnemonic="Q" accelerator="control Q" actionlistener="quit"/>
    </menu>
    <menu text="Edit" mnemonic="E"><undo/><separator/><cut/><copy/><paste/><selectall/></menu>
    <menu text="Tools" mnemonic="T">
      <menuitem text="Settings..." mnemonic="S" actionlistener="settings"/>
    </menu>
  </menubar>
  <borderlayout vgap="4">
    <textarea id="text" linewrap="true" documentlistener="count"/>
    <constraint location="South"><label id="status" text="0 words"/></constraint>
  </borderlayout>
  <include ctor="settings.xml"/>
</frame>
