<menubar>
  <menu text="File" mnemonic="F">
    <menuitem text="Open..." mnemonic="O" accelerator="control O" actionlistener="open"/>
    <menuitem id="save" text="Save &amp; Close" mnemonic="C" accelerator="control shift S" actionlistener="save"/>
    <menuitem text="Print" accelerator="control P" enabled="false" actionlistener="print"/>
    <separator/>
    <menuitem text="Quit" mnemonic="Q" accelerator="control Q" actionlistener="quit"/>
  </menu>
  <menu text="Edit" mnemonic="E">
    <cut text="Cut"/><copy text="Copy"/><paste text="Paste"/>
  </menu>
  <menu text="View" mnemonic="V">
    <checkboxmenuitem text="Toolbar" selected="true" accelerator="F9" itemlistener="toolbar"/>
    <menu text="Size">
      <radiobuttonmenuitem id="small" text="Small" accelerator="control MINUS" actionlistener="size" selected="true"/>
      <radiobuttonmenuitem id="large" text="Large" accelerator="alt PAGE_UP" actionlistener="size"/>
      <buttongroup><idref ctor="small"/><idref ctor="large"/></buttongroup>
    </menu>
  </menu>
</menubar>
