<frame title="@title" size="680,340" minimumsize="520,280" resourcebundle="texts">
  <menubar>
    <menu text="@file" mnemonic="F">
      <menuitem text="@open" accelerator="control O" actionlistener="choose-file"/>
      <menu id="recent" text="@recent" mnemonic="R">
        <template id="recent-file"><menuitem text="${path}" actionlistener="open-recent"/></template>
      </menu>
      <separator/>
      <quit text="@quit" accelerator="control Q"/>
    </menu>
    <menu text="@edit" mnemonic="E">
      <cut text="@cut"/><copy text="@copy"/><paste text="@paste"/>
    </menu>
    <menu text="@language" mnemonic="L">
      <menuitem text="English" actioncommand="en" actionlistener="language"/>
      <menuitem text="日本語" actioncommand="ja" actionlistener="language"/>
    </menu>
  </menubar>

  <borderlayout hgap="8" vgap="4">
    <table id="people" name="@title" selectionmode="SINGLE_SELECTION" listselectionlistener="select">
      <tablecolumn identifier="name" headervalue="@name" preferredwidth="130"/>
      <tablecolumn identifier="email" headervalue="@email" preferredwidth="160"/>
      <tablecolumn identifier="age" headervalue="@age" preferredwidth="60" horizontalalignment="RIGHT"/>
    </table>
    <constraint location="East">
      <panel preferredsize="260,0">
        <gridbaglayout>
          <gridbagconstraints id="left" gridx="0" anchor="NORTHWEST" insets="6,0,4,4">
            <label text="@name" labelfor="name"/>
            <label text="@email" labelfor="email"/>
            <label text="@age" labelfor="age"/>
            <label text="@group" labelfor="group"/>
          </gridbagconstraints>
          <gridbagconstraints gridx="1" weightx="1" fill="HORIZONTAL" anchor="NORTH" insets="4,4,4,0">
            <textfield id="name" columns="18"/>
            <textfield id="email" columns="18" placeholder="name@example.org"/>
            <textfield id="age" columns="18" errortext="@bad-age"/>
            <combobox id="group">
              <option value="friends" text="@friends"/>
              <option value="work" text="@work"/>
            </combobox>
          </gridbagconstraints>
          <idref ctor="left" gridwidth="2" weighty="1" anchor="NORTHEAST" insets="0,0,0,0">
            <panel>
              <button text="@new" accelerator="control N" actionlistener="new"/>
              <button text="@delete" mnemonic="D" actionlistener="ask-delete"/>
              <button text="@save" defaultbutton="true" actionlistener="save"/>
            </panel>
          </idref>
        </gridbaglayout>
      </panel>
    </constraint>
    <constraint location="South"><label id="status" text="@hint"/></constraint>
  </borderlayout>

  <dialog id="confirm" title="@title" modal="true">
    <borderlayout vgap="8">
      <label text="@sure"/>
      <constraint location="South">
        <panel>
          <button text="@cancel" defaultbutton="true" actionlistener="cancel"/>
          <button text="@delete" actionlistener="delete"/>
        </panel>
      </constraint>
    </borderlayout>
  </dialog>

  <dialog id="chooser" title="@open" modal="true">
    <panel>
      <textfield id="path" name="@file" columns="30" placeholder="contacts.json"/>
      <button text="OK" defaultbutton="true" actionlistener="open"/>
    </panel>
  </dialog>
</frame>
