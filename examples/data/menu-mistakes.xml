<menubar>
  <menu text="File">
    <menuitme text="New"/>
    <menuitem txet="Open"/>
    <menuitem text="Save" order="first"/>
    <menuitem mnemonic="Q"/>
  </menu>
</menubar>
