<dialog id="settings" title="Settings" modal="true">
  <gridbaglayout>
    <gridbagconstraints id="cell" gridx="0" gridy="0" anchor="WEST" insets="4,4,4,4">
      <label text="File name:" displayedmnemonic="F" labelfor="id:path"/>
    </gridbagconstraints>
    <idref ctor="cell" gridx="1"><textfield id="path" columns="18" text="notes.txt"/></idref>
    <idref ctor="cell" gridy="1"><checkbox id="wrap" text="Wrap long lines" selected="true"/></idref>
    <idref ctor="cell" gridy="2" anchor="EAST"><button text="OK" defaultbutton="true" actionlistener="apply"/></idref>
  </gridbaglayout>
</dialog>
