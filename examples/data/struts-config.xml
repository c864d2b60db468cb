<?xml version="1.0" encoding="UTF-8"?>
<struts-config>
  <form-beans>
    <form-bean name="SearchForm" type="shop.SearchForm">
      <form-property name="query" type="java.lang.String"/>
    </form-bean>
  </form-beans>
  <global-forwards>
    <forward name="Home" path="/index.jsp"/>
  </global-forwards>
  <action-mappings>
    <action path="/Search" type="shop.SearchAction" name="SearchForm" validate="true">
      <forward name="Found" path="/results.jsp"/>
    </action>
  </action-mappings>
  <plug-in className="shop.Indexer">
    <set-property property="folder" value="/WEB-INF/index"/>
  </plug-in>
</struts-config>
